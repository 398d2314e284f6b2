few <- counts[1:12, 1:8]

as_documents <- function(table) {
  apply(table, 1, function(row) rbind(which(row > 0), row[row > 0], deparse.level = 0), simplify = FALSE)
}

test_that("matrices and data frames arrive whole", {
  expect_equal(handed_over(few)$counts, few)
  expect_equal(handed_over(as.data.frame(few))$counts, few)
  expect_equal(handed_over(data.frame(plot = rownames(few), few, row.names = NULL))$counts, few)
  expect_equal(handed_over(data.frame(few, plot = rownames(few), row.names = NULL), id_column = "plot")$counts, few)
  expect_equal(handed_over(t(few), transpose = TRUE)$counts, few)
})

test_that("a numeric column of ids is not taken for counts", {
  expect_identical(dimnames(handed_over(data.frame(id = 12:1, few))$counts), list(paste(12:1), colnames(few)))
  expect_refused(handed_over(data.frame(quadrat = 1:12, few)), "id_column = \"quadrat\"")
})

test_that("sparse matrices of each layout arrive whole", {
  skip_if_not_installed("Matrix")
  for (layout in c("CsparseMatrix", "RsparseMatrix", "TsparseMatrix")) {
    expect_equal(handed_over(as(Matrix::Matrix(few, sparse = TRUE), layout))$counts, few)
  }
  symmetric <- crossprod(few)
  expect_equal(handed_over(Matrix::Matrix(symmetric, sparse = TRUE))$counts, symmetric)
})

test_that("a sparse matrix stays sparse", {
  skip_if_not_installed("Matrix")
  # This would take 80 GB if it were dense.
  huge <- Matrix::sparseMatrix(c(1, 1e5), c(2, 1e5), x = c(3, 1e5))
  written <- with_scratch(function(scratch) read_json(prepare_input(huge, NULL, list(), scratch)$counts))
  expect_equal(written$data, rbind(c(0, 1, 3), c(99999, 99999, 1e5)))
})

test_that("stm's documents arrive whole, alone or with their vocabulary and meta", {
  documents <- as_documents(few)
  expect_equal(handed_over(documents, vocabulary = colnames(few))$counts, few)
  corpus <- handed_over(list(documents = documents, vocab = colnames(few), meta = plots[12:1, ]))
  expect_equal(corpus$counts, few)
  expect_identical(corpus$columns$moisture$values, plots$moisture[12:1])
  expect_identical(corpus$settings$covariate_id_column, "none")
  expect_refused(handed_over(documents), "need their words")
  expect_refused(handed_over(documents, vocabulary = colnames(few)[1:3]), "numbered from 1 to 3")
})

test_that("tm's matrices arrive with documents in rows", {
  places <- which(few > 0, arr.ind = TRUE)
  by_term <- structure(
    list(i = places[, 2], j = places[, 1], v = few[places], nrow = 8, ncol = 12, dimnames = rev(dimnames(few))),
    class = c("TermDocumentMatrix", "simple_triplet_matrix")
  )
  expect_equal(handed_over(by_term)$counts, few)
})

test_that("a phyloseq object brings its samples' data, whichever way its taxa lie", {
  skip_if_not_installed("phyloseq")
  for (taxa in list(phyloseq::otu_table(t(few), TRUE), phyloseq::otu_table(few, FALSE))) {
    given <- handed_over(phyloseq::phyloseq(taxa, phyloseq::sample_data(plots[1:12, ])))
    expect_equal(given$counts, few)
    expect_identical(given$columns$row.names$values, rownames(few))
    expect_identical(given$columns$history$values, plots$history[1:12])
  }
})

test_that("a bad count is refused by its unit and category", {
  with_count <- function(count) replace(few, cbind(3, 2), count)
  for (count in c(NA, -1, 0.5, Inf)) {
    expect_refused(handed_over(with_count(count)), paste0("unit 'p003' and category 'bramble_elder' is ", count))
  }
  expect_identical(handed_over(with_count(0.5), round = TRUE)$counts[3, 2], 0.5)
})

test_that("what is not a table of counts is refused", {
  expect_refused(handed_over(1:3), "must be a matrix")
  expect_refused(handed_over(few[0, ]), "no units")
  expect_refused(handed_over(few[c(1, 1), ]), "Two units of the counts are named 'p001'")
  expect_refused(handed_over(data.frame(few, history = "old")), "'history' of the counts is not numbers")
  expect_refused(handed_over(few, sheet = "a"), "`sheet` does not apply")
})
