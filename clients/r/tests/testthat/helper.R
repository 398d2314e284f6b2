forest_file <- function(name) system.file("extdata", "forest", name, package = "covlda", mustWork = TRUE)

counts <- as.matrix(read.csv(forest_file("counts.csv"), row.names = 1))
plots <- read.csv(forest_file("covariates.csv"), row.names = 1)

# These runs are far too short to converge, so they always warn.
short_run <- list(clusters = 3, seed = 1, chains = 2, starts = 2, warmup = 20, draws = 30, thin = 1)

without_warnings <- function(code) suppressWarnings(code, classes = "covlda_warning")

short_fit <- function(counts, formula, data, ...) {
  settings <- modifyList(c(short_run, stick_iterations = 20, no_report = TRUE, quiet = TRUE), list(...))
  without_warnings(do.call(covlda, c(list(counts, formula, data), settings)))
}

# Starting Java takes a second, so the tests share one fit.
forest_fit <- local({
  fit <- NULL
  function() {
    if (is.null(fit)) {
      fit <<- short_fit(counts, ~ elevation + moisture + history, plots, no_report = NULL)
    }
    fit
  }
})

run_command <- function(...) processx::run("/bin/sh", c(engine_file("bin", "covlda"), ...))

# Runs the command with the settings of short_fit(), and returns its folder.
command_fit <- function(folder, formula, env = parent.frame()) {
  out <- withr::local_tempfile(.local_envir = env)
  run_command(
    "fit", file.path(folder, "counts.csv"), "--covariates", file.path(folder, "covariates.csv"), "--formula", formula,
    paste0("--", names(short_run), "=", short_run), "--stick-iterations=20", "--no-report", "--out", out
  )
  out
}

csv_matrix <- function(...) as.matrix(read.csv(file.path(...), row.names = 1, check.names = FALSE))

expect_same_numbers <- function(fit, folder) {
  expected <- read.csv(file.path(folder, "coefficients.csv"))
  columns <- c("cluster", "term", "mean", "sd", "lower", "upper", "rhat")
  testthat::expect_identical(fit$coefficients[columns], expected[columns])
  for (table in c("composition", "proportions", "abundance")) {
    testthat::expect_equal(fit[[table]], csv_matrix(folder, paste0(table, ".csv")), tolerance = 0)
  }
}

# Returns what the engine would be given: the table of counts, the covariates' columns and the settings.
handed_over <- function(counts, data = NULL, ...) {
  with_scratch(quiet = TRUE, function(scratch) {
    input <- prepare_input(counts, data, list(...), scratch)
    biom <- jsonlite::read_json(input$counts, simplifyVector = TRUE)
    table <- matrix(0, biom$shape[1], biom$shape[2], dimnames = list(biom$rows$id, biom$columns$id))
    table[biom$data[, 1:2] + 1] <- biom$data[, 3]
    path <- input$settings[["covariates"]]
    columns <- if (!is.null(path)) jsonlite::read_json(path, simplifyVector = TRUE, simplifyDataFrame = FALSE)$columns
    columns <- setNames(as.list(columns), vapply(columns, `[[`, "", "name"))
    list(counts = table, columns = columns, settings = input$settings)
  })
}

expect_refused <- function(code, pattern) expect_error(code, pattern, class = "covlda_input_error")

# Starts a new R session that runs these lines with the package loaded.
new_session <- function(lines, ...) {
  processx::process$new(
    file.path(R.home("bin"), "Rscript"), c(rbind("-e", c("library(covlda)", lines)), ...),
    env = c("current", R_LIBS = paste(.libPaths(), collapse = ":"), R_TESTS = ""), stdout = "|", stderr = "2>&1"
  )
}
