fit <- forest_fit()
table <- fit$coefficients

test_that("coef, confint and tidy give the table's numbers", {
  row <- table[table$cluster == 2 & table$term == "moisture", ]
  expect_identical(dim(coef(fit)), c(3L, 5L))
  expect_identical(coef(fit)["cluster_2", "moisture"], row$mean)
  expect_identical(confint(fit, "moisture")["cluster_2:moisture", ], c(`2.5 %` = row$lower, `97.5 %` = row$upper))
  expect_identical(tidy(fit)$conf.high, table$upper)
  expect_identical(with(tidy(fit, "proportions"), estimate[unit == "p007" & cluster == 2]), fit$proportions["p007", 2])
  expect_identical(nobs(fit), 300L)
  expect_refused(confint(fit, "depth"), "no term 'depth'")
  expect_refused(tidy(fit, "group_effects"), "no group effects")
})

test_that("another level's intervals are made as the engine makes them", {
  skip_if_not_installed("rhdf5")
  expect_equal(unname(confint(fit, level = 0.95 + 1e-12)), cbind(table$lower, table$upper), tolerance = 1e-7)
  half <- tidy(fit, conf.level = 0.5)
  expect_true(all(half$conf.low > table$lower & half$conf.high < table$upper))
})

test_that("posterior finds the engine's means and R-hats in the draws", {
  skip_if_not_installed("posterior")
  skip_if_not_installed("rhdf5")
  draws <- posterior::as_draws(fit)
  expect_identical(dim(draws)[1:2], c(30L, 2L))
  betas <- draws[, , sprintf("beta[%d,%s]", table$cluster, table$term)]
  # The tables have eight significant digits.
  expect_equal(unname(apply(betas, 3, mean)), table$mean, tolerance = 1e-7)
  expect_equal(unname(apply(betas, 3, posterior::rhat)), table$rhat, tolerance = 1e-7)

  composition <- posterior::as_draws_rvars(fit, variable = "composition")$composition
  expect_identical(colnames(composition), colnames(counts))
  expect_equal(unname(rowSums(mean(composition))), rep(1, 3))
  expect_identical(names(posterior::as_draws_rvars(fit, variable = "counts")$counts), rownames(counts))
  expect_refused(posterior::as_draws(fit, variable = "gamma"), "no draws of 'gamma'")
})

test_that("a fit and its summary print", {
  expect_output(print(fit), "3 clusters.*300 units, 30 categories.*historyburned")
  expect_output(print(summary(fit)), "Clusters:.*Coefficients:.*95% credible.*Warning:")
})

test_that("each plot draws what it returns, and leaves the device as it was", {
  withr::local_pdf(NULL)
  before <- par("mfrow", "mar", "cex")
  expect_identical(plot(fit), fit$effects)
  expect_identical(plot(fit, "coefficients", terms = "moisture", clusters = 2)$mean, coef(fit)[2, "moisture"])
  expect_identical(plot(fit, "compositions", top = 1)$share, unname(apply(fit$composition, 2, max)))
  by_name <- rev(setNames(plots$elevation, rownames(plots)))
  expect_false(is.unsorted(by_name[rownames(plot(fit, "structure", by = by_name))]))
  expect_false(is.unsorted(plots[rownames(plot(fit, "structure", by = plots$history)), "history"]))
  expect_identical(par("mfrow", "mar", "cex"), before)
  expect_refused(plot(fit, clusters = 4), "from 1 to 3")
})

test_that("predict gives intervals, and places units by their counts", {
  expect_identical(predict(fit), fit$proportions)
  expected <- predict(fit, plots[2:1, ], type = "abundance", intervals = TRUE, quiet = TRUE)
  expect_identical(expected$unit, rep(c("p002", "p001"), each = 3))
  expect_true(all(expected$lower < expected$mean & expected$mean < expected$upper))
  placed <- predict(fit, plots, type = "abundance", counts = counts[9:5, 30:1], quiet = TRUE)
  expect_equal(rowSums(placed), rowSums(counts[9:5, ]))
  expect_refused(predict(fit, intervals = TRUE), "Give `newdata`")
})

test_that("the report opens, and replaces no file unasked", {
  opened <- NULL
  withr::local_options(browser = function(url) opened <<- url)
  file <- covlda_report(fit, withr::local_tempfile(pattern = "a b", fileext = ".html"), open = TRUE)
  expect_identical(URLdecode(opened), paste0("file://", normalizePath(file)))
  expect_match(readLines(file), "ridge_oak", all = FALSE)
  expect_refused(covlda_report(fit, file), "overwrite = TRUE")
  covlda_report(fit, file, names = c("Ridge, dry", "Wet", "Gaps"), overwrite = TRUE, open = FALSE)
  expect_match(readLines(file), "Ridge, dry", all = FALSE)
})

test_that("a saved fit predicts in a new session", {
  file <- withr::local_tempfile()
  saveRDS(list(fit = fit, plots = plots), file)
  session <- new_session(c(
    "file <- commandArgs(TRUE)",
    "saveRDS(with(readRDS(file), predict(fit, plots, type = 'counts')), file)"
  ), file)
  output <- session$read_all_output()
  session$wait()
  expect_identical(session$get_exit_status(), 0L, info = output)
  expect_identical(readRDS(file), predict(fit, plots, type = "counts", quiet = TRUE))
})
