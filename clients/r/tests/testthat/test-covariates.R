test_that("rows are matched by name, and the columns are the units if they have the names", {
  shuffled <- plots[withr::with_seed(1, sample(nrow(plots))), ]
  fit <- short_fit(t(counts), ~ elevation + moisture + history, shuffled)
  expect_identical(fit$coefficients, forest_fit()$coefficients)
  expect_identical(fit$proportions, forest_fit()$proportions)
})

test_that("units without names are matched by order, and take the covariates' names", {
  given <- handed_over(unname(counts), plots)
  expect_identical(rownames(given$counts), rownames(plots))
  expect_identical(given$settings$covariate_id_column, "none")
  expect_refused(handed_over(unname(counts), plots[-1, ]), "299 rows, but the counts have 300 units")
})

test_that("a doubtful match is refused", {
  numbered <- `rownames<-`(counts[1:5, ], 1:5)
  expect_refused(handed_over(numbered, data.frame(rank = 5:1)), "both the row numbers of `data` and its column 'rank'")
  expect_refused(handed_over(numbered[5:1, ], data.frame(x = 1:5 / 7)), "row numbers out of order")
})

test_that("terms are those of model.matrix(), with factors in their own order", {
  data <- transform(
    plots,
    history = factor(history, c("logged", "unseen", "ancient", "burned")),
    height = cut(elevation, 3, c("low", "mid", "high"), ordered_result = TRUE),
    side = C(factor(rep(c("west", "east"), 150), c("west", "east")), contr.sum),
    wet = moisture > 30,
    site = rep(1:10, each = 30)
  )
  fit <- short_fit(counts, ~ history + height + side + wet + (1 | site), data)
  data$history <- droplevels(data$history)
  expect_identical(colnames(coef(fit)), colnames(model.matrix(~ history + height + side + wet, data)))
  expect_setequal(tidy(fit, "group_effects")$group, paste(1:10))
  expect_output(print(summary(fit)), "random_sd")
})

test_that("numbers and dates arrive unchanged, whatever R's options are", {
  withr::local_options(OutDec = ",", digits = 3, scipen = -5)
  data <- data.frame(x = c(0.1 + 0.2, 1e-300, NA), day = as.Date("2024-02-28") + 0:2)
  columns <- handed_over(counts[1:3, ], data)$columns
  expect_identical(columns$x$values, data$x)
  expect_identical(columns$day[-1], list(kind = "date", values = c("2024-02-28", "2024-02-29", "2024-03-01")))
})

test_that("a formula has one side, and its columns come from data", {
  expect_refused(covlda(counts, y ~ moisture, plots), "right side only")
  expect_refused(covlda(counts, ~moisture), "uses 'moisture'. Give a data frame")
  expect_silent(handed_over(counts, formula = "~ offset(log(.total))"))
})
