# Turns each kind of table into its non-zero cells, with the units in rows. Nothing sparse is made dense.

cells <- function(row, column, count, shape, names) {
  list(row = row, column = column, count = count, shape = shape, units = names[[1]], categories = names[[2]])
}

transposed <- function(table) {
  cells(table$column, table$row, table$count, rev(table$shape), list(table$categories, table$units))
}

as_cells <- function(counts, settings = list(), covariate_names = NULL) {
  if (inherits(counts, c("phyloseq", "otu_table"))) {
    phyloseq_cells(counts)
  } else if (is.data.frame(counts)) {
    frame_cells(counts, settings[["id_column"]], covariate_names)
  } else if (is.matrix(counts)) {
    matrix_cells(counts)
  } else if (isS4(counts) && methods::is(counts, "Matrix")) {
    sparse_cells(counts)
  } else if (inherits(counts, "simple_triplet_matrix")) {
    table <- cells(counts$i, counts$j, counts$v, c(counts$nrow, counts$ncol), counts$dimnames)
    if (inherits(counts, "TermDocumentMatrix")) transposed(table) else table
  } else if (is_corpus(counts)) {
    document_cells(counts[["documents"]], counts[["vocab"]])
  } else if (is.list(counts)) {
    document_cells(counts, settings[["vocabulary"]])
  } else {
    refuse(
      "The counts must be a matrix, a data frame, a sparse Matrix, stm's documents, a phyloseq object ",
      "or the name of a file, and not ", class(counts)[1], "."
    )
  }
}

# What stm's textProcessor() and prepDocuments() return.
is_corpus <- function(counts) {
  is.list(counts) && !is.data.frame(counts) && is.list(counts[["documents"]])
}

# Returns the covariates that came with the counts, if any did.
own_covariates <- function(counts) {
  if (inherits(counts, "phyloseq")) {
    need_package("phyloseq", "Reading a phyloseq object")
    phyloseq::sample_data(counts, errorIfNULL = FALSE)
  } else if (is_corpus(counts)) {
    counts[["meta"]]
  }
}

phyloseq_cells <- function(counts) {
  need_package("phyloseq", "Reading a phyloseq object")
  taxa <- phyloseq::otu_table(counts)
  table <- matrix_cells(methods::as(taxa, "matrix"))
  if (phyloseq::taxa_are_rows(taxa)) transposed(table) else table
}

matrix_cells <- function(counts) {
  if (!is.numeric(counts) && !is.logical(counts)) {
    refuse("The counts must be numbers, but this matrix holds ", typeof(counts), ". Put ids in its row names.")
  }
  places <- which(counts != 0 | is.na(counts))
  indices <- arrayInd(places, dim(counts))
  cells(indices[, 1], indices[, 2], as.double(counts[places]), dim(counts), dimnames(counts))
}

sparse_cells <- function(counts) {
  need_package("Matrix", "Reading a sparse matrix")
  # This spells out the half of a symmetric matrix, and the ones of a pattern or a unit diagonal.
  general <- methods::as(methods::as(methods::as(counts, "CsparseMatrix"), "generalMatrix"), "dMatrix")
  cells(general@i + 1L, rep.int(seq_len(ncol(general)), diff(general@p)), general@x, dim(general), dimnames(counts))
}

frame_cells <- function(counts, id_column, covariate_names) {
  counts <- as.data.frame(counts)
  id <- id_place(counts, id_column, covariate_names)
  units <- if (id > 0) id_text(counts[[id]]) else own_row_names(counts)
  columns <- as.list(counts)[setdiff(seq_along(counts), id)]
  other <- names(columns)[!vapply(columns, is_count_column, TRUE)]
  if (length(other) > 0) {
    refuse(
      "The column ", quoted(other[1]), " of the counts is not numbers. Put covariates in `data`. If this is a long ",
      "table, spread it first, as in xtabs(count ~ unit + category, table, sparse = TRUE)."
    )
  }
  rows <- lapply(columns, function(column) which(column != 0 | is.na(column)))
  cells(
    unlist(rows, use.names = FALSE), rep.int(seq_along(rows), lengths(rows)),
    as.double(unlist(Map(`[`, columns, rows), use.names = FALSE)),
    c(nrow(counts), length(columns)), list(units, names(columns))
  )
}

is_count_column <- function(column) {
  (is.numeric(column) || is.logical(column)) && is.null(dim(column))
}

# Returns the place of a data frame's column of ids, or 0.
id_place <- function(counts, id_column, covariate_names) {
  if (!is.null(id_column)) {
    if (!is_string(id_column) || !id_column %in% c(names(counts), "none")) {
      refuse("`id_column` must be the name of a column of the counts, or \"none\".")
    }
    return(match(id_column, names(counts), nomatch = 0))
  }
  if (length(counts) == 0) {
    return(0)
  }
  if (!is_count_column(counts[[1]])) {
    return(1)
  }
  if (numbers_are_ids(counts[[1]], names(counts)[1], covariate_names)) {
    note("Took the column ", quoted(names(counts)[1]), " as the units' ids. `id_column = \"none\"` says otherwise.")
    return(1)
  }
  0
}

numbers_are_ids <- function(numbers, name, covariate_names) {
  if (anyNA(numbers) || anyDuplicated(numbers)) {
    return(FALSE)
  }
  named_so <- name %in% c(covariate_names, "X", "...1") || grepl("(^|[._ ])(?i:id)$|[a-z]I[Dd]$", name, perl = TRUE)
  if (!named_so && length(numbers) >= 10 && !is.unsorted(numbers)) {
    refuse(
      "The column ", quoted(name), " of the counts rises in every row, as ids do. Give `id_column = ",
      encodeString(name, quote = "\""), "`, or `id_column = \"none\"` if it holds counts."
    )
  }
  named_so
}

own_row_names <- function(frame) {
  if (.row_names_info(frame) > 0) row.names(frame)
}

id_text <- function(ids) {
  replace(as_text(ids), is.na(ids), NA)
}

# Each of stm's documents has two rows: the places of its words in the vocabulary, and their counts.
document_cells <- function(documents, vocabulary) {
  shaped <- vapply(documents, function(words) is.matrix(words) && is.numeric(words) && nrow(words) == 2, TRUE)
  if (length(documents) == 0 || !all(shaped)) {
    refuse(
      "A list of counts must be stm's documents, each a matrix with two rows",
      if (!all(shaped)) paste0(", but item ", which(!shaped)[1], " is not"), "."
    )
  }
  if (!is.character(vocabulary)) {
    refuse("stm's documents need their words. Give `vocabulary = vocab`, or the whole result of prepDocuments().")
  }
  pairs <- matrix(as.double(unlist(documents, use.names = FALSE)), nrow = 2)
  document <- rep.int(seq_along(documents), lengths(documents) / 2)
  word <- match(pairs[1, ], seq_along(vocabulary))
  if (anyNA(word)) {
    first <- which(is.na(word))[1]
    refuse(
      "Document ", document[first], " has the word ", pairs[1, first], ", but the vocabulary's words are numbered ",
      "from 1 to ", length(vocabulary), ". Check that it is the right one, and add 1 to numbers that start at 0."
    )
  }
  cells(document, word, pairs[2, ], c(length(documents), length(vocabulary)), list(names(documents), vocabulary))
}

# Refuses what the engine could only describe by its place in a temporary file.
checked_cells <- function(table, may_round) {
  if (any(table$shape == 0)) {
    refuse("The counts have no ", if (table$shape[1] == 0) "units" else "categories", ".")
  }
  check_names(table$units, "Unit")
  check_names(table$categories, "Category")
  if (anyDuplicated(table$units)) {
    refuse(
      "Two units of the counts are named ", quoted(table$units[anyDuplicated(table$units)]), ". Give each its own name."
    )
  }
  if (anyDuplicated(table$categories)) {
    note("The names of some categories repeat, so later ones end in .1, .2 and so on.")
    table$categories <- make.unique(table$categories)
  }
  count <- table$count
  check_counts(table, is.na(count), "Fill it in, with 0 if nothing was found, or leave the unit out.")
  check_counts(table, count < 0 | count > .Machine$integer.max, "A count must be from 0 to 2,147,483,647.")
  if (!may_round) {
    check_counts(
      table, count != trunc(count),
      "The model needs raw counts, not proportions or weights. For estimated counts, give `round = TRUE`."
    )
  }
  table
}

check_names <- function(names, what) {
  blank <- which(is.na(names) | !nzchar(trimws(names)))
  if (length(blank) > 0) {
    refuse(what, " ", blank[1], " of the counts has no name, while others do. Name them all, or none.")
  }
}

check_counts <- function(table, wrong, advice) {
  if (any(wrong)) {
    first <- which(wrong)[1]
    label <- function(names, place) if (is.null(names)) place else quoted(names[place])
    refuse(
      "The count of unit ", label(table$units, table$row[first]), " and category ",
      label(table$categories, table$column[first]), " is ", as_text(table$count[first]), ". ", advice
    )
  }
}
