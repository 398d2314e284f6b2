test_that("every flag of every command is understood", {
  for (command in commands) {
    help <- readLines(engine_file("help", paste0(command, ".txt")))
    listed <- sub("^ +(-., )?--(\\[no-\\])?([a-z-]+).*", "\\3", grep("^ {2,6}(-., )?--", help, value = TRUE))
    expect_gt(length(listed), 5)
    expect_identical(flags_of(command)$flag, listed)
  }
  expect_output(print(covlda_settings()), "until_ess = N")
})

test_that("values become flags", {
  settings <- list(
    until_ess = 1e5, keep_all_draws = TRUE, coordinates = c("x", "y"), prior_variance = c(5, depth = 0.5)
  )
  expect_identical(as_flags(settings, "fit"), c(
    "--until-ess=100000", "--keep-all-draws=true", "--coordinates=x,y", "--prior-variance=5",
    "--prior-variance=depth=0.5"
  ))
})

test_that("bad settings are refused", {
  expect_refused(covlda(counts, chain = 2), "Did you mean `chains`")
  expect_refused(covlda(counts, chains = NA), "cannot be empty or NA")
  expect_refused(covlda(counts, NULL, NULL, 3, 4), "needs its name")
  expect_refused(covlda(counts, time_limit = "1h"), "Give a folder")
})

test_that("set.seed() decides a fit that has no seed", {
  drawn <- function(seed) withr::with_seed(seed, with_fit_seed(list())$seed)
  expect_identical(drawn(1), drawn(1))
  expect_false(drawn(1) == drawn(2))
})

test_that("advice names arguments, not flags", {
  expect_identical(
    reworded("Give --resume and --until-ess 400, --clumps per-category or a longer --warmup for it."),
    "Give `resume = TRUE` and `until_ess = 400`, `clumps = \"per-category\"` or a longer `warmup` for it."
  )
  expect_identical(reworded("Use --formula '~ a + (1 | b)'"), "Use `formula = ~ a + (1 | b)`")
  expect_identical(reworded("The level 'a--b' or '--odd'"), "The level 'a--b' or '--odd'")
})
