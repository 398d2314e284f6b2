test_that("the example's fit and predictions have the command's very numbers", {
  folder <- command_fit(forest_file(""), "~ elevation + moisture + history")
  expect_same_numbers(forest_fit(), folder)
  expect_identical(coef(covlda_read(folder)), coef(forest_fit()))

  predicted <- withr::local_tempfile()
  run_command("predict", folder, "--covariates", forest_file("covariates.csv"), "--out", predicted)
  expect_identical(predict(forest_fit(), plots, quiet = TRUE), csv_matrix(predicted, "proportions.csv"))
})

test_that("grocery, as a sparse matrix, has the command's very numbers", {
  grocery <- file.path(Sys.getenv("COVLDA_DATA"), "grocery")
  skip_if_not(dir.exists(grocery), "COVLDA_DATA does not name the folder of real data")
  skip_if_not_installed("Matrix")
  baskets <- Matrix::Matrix(csv_matrix(grocery, "counts.csv"), sparse = TRUE)
  orders <- read.csv(file.path(grocery, "covariates.csv"))
  expect_same_numbers(short_fit(baskets, ~ saturday + tueswed, orders), command_fit(grocery, "~ saturday + tueswed"))
})
