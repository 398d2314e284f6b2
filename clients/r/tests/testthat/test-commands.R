test_that("chains that ran apart merge into the whole fit", {
  folders <- file.path(withr::local_tempdir(), 1:2)
  for (chain in 1:2) {
    short_fit(counts, ~ elevation + moisture + history, plots, chain_id = chain, out = folders[chain])
  }
  merged <- without_warnings(covlda_merge(folders, no_report = TRUE, quiet = TRUE))
  expect_identical(coef(merged), coef(forest_fit()))
})

test_that("select and stick-breaking see that simulated data have several clusters", {
  simulated <- covlda_simulate(units = 60, categories = 12, clusters = 3, seed = 1, quiet = TRUE)
  expect_equal(rowSums(simulated$counts), rowSums(simulated$true_abundance))
  expect_identical(rownames(simulated$covariates), rownames(simulated$counts))
  scores <- without_warnings(covlda_select(
    simulated$counts, ~., simulated$covariates,
    clusters = c(1, 3), splits = 1, warmup = 30, draws = 30, thin = 1, starts = 1, seed = 1, quiet = TRUE
  ))
  expect_identical(scores$clusters[scores$recommended], 3L)
  sticks <- without_warnings(covlda_stick_breaking(
    simulated$counts,
    max_clusters = 6, stick_iterations = 100, starts = 1, seed = 1, quiet = TRUE
  ))
  expect_gt(sticks$clusters, 1)
  expect_identical(dim(sticks$composition), c(12L, length(sticks$shares)))
})

test_that("evaluate scores held-out tokens", {
  held_out <- unname(counts %/% 3)
  scores <- without_warnings(covlda_evaluate(forest_fit(), held_out = held_out, quiet = TRUE))
  expect_equal(scores$held_out_tokens, sum(held_out))
  expect_equal(scores$coherence_by_cluster, forest_fit()$clusters$coherence)
})
