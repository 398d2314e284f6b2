test_that("the engine's warnings are R's, with a class for their kind", {
  caught <- list()
  keep <- function(warning) {
    caught <<- c(caught, list(warning))
    invokeRestart("muffleWarning")
  }
  arguments <- c(list(counts[1:20, ]), short_run, stick_iterations = 20, no_report = TRUE, quiet = TRUE)
  fit <- withCallingHandlers(do.call(covlda, arguments), covlda_warning = keep)
  expect_setequal(vapply(caught, conditionMessage, ""), fit$warnings$message)
  expect_true(any(vapply(caught, inherits, NA, c("covlda_low_ess", "covlda_high_rhat"))))
  expect_no_match(fit$warnings$message, "--[a-z]")
})

test_that("the engine's errors are R's, and leave no file behind", {
  before <- list.files(tempdir())
  gap <- transform(plots, moisture = replace(moisture, 4, NA))
  expect_refused(short_fit(counts, ~moisture, gap), "`data`, row 4, column 'moisture'.*drop_incomplete = TRUE")
  expect_identical(list.files(tempdir()), before)
})

test_that("progress is redrawn in a console, and sparse in a log", {
  event <- function(seconds) list(phase = "sampling", done = 1, total = 4, seconds = seconds, seconds_left = 9)
  expect_message(progress_display(TRUE)$show(event(0)), "^\r 25% sampling, 9 s left$", class = "covlda_progress")
  log <- progress_display(FALSE)
  expect_length(capture_messages(for (seconds in 1:12) log$show(event(seconds))), 2)
})

test_that("users' text arrives as it is, and no shell reads it", {
  withr::local_dir(withr::local_tempdir())
  hostile <- "$(touch a) `touch b`; touch c"
  names <- c(hostile, "NA", "007", "=1+1", "a,\"b\"", "back\\", "two\nlines", "@file", "--help", "caf\u00e9")
  odd <- counts
  rownames(odd)[seq_along(names)] <- colnames(odd)[seq_along(names)] <- names
  data <- data.frame(factor(plots$history, labels = c("x", hostile, "NA")), row.names = rownames(odd))
  names(data) <- "$(touch d)"
  fit <- short_fit(odd, ~`$(touch d)`, data, out = hostile, title = hostile, no_report = NULL)
  expect_identical(list(rownames(fit$proportions), rownames(fit$composition)), dimnames(odd))
  expect_identical(unique(fit$effects$to), c(hostile, "NA"))
  expect_identical(list.files(), hostile)
  expect_true(file.exists(file.path(hostile, "run.json")))
})

test_that("a missing Java is named plainly", {
  empty <- withr::local_tempdir()
  withr::local_envvar(JAVA_HOME = empty)
  expect_error(covlda(counts), "needs Java 17 or later, and found none under JAVA_HOME", class = "covlda_no_java")
  withr::local_envvar(JAVA_HOME = NA, PATH = empty)
  expect_error(covlda(counts), "needs Java 17 or later, and found none on the PATH", class = "covlda_no_java")
})

test_that("a Java that cannot start says why", {
  withr::local_envvar(JAVA_OPTS = "-Xmx1k")
  expect_error(covlda(counts), "heap", class = "covlda_error")
})

test_that("an interrupt stops the engine, and the fit can be resumed", {
  skip_if_not_installed("ps")
  out <- withr::local_tempfile()
  file <- withr::local_tempfile()
  formula <- "~ elevation + moisture + history"
  endless <- modifyList(short_run, list(draws = 1e5, stick_iterations = 20, out = out, checkpoint_every = "1s"))
  saveRDS(c(list(counts, formula, plots), endless), file)
  # The session lives on, so that it is not its end which stops the engine.
  session <- new_session(c(
    "tryCatch(do.call(covlda, readRDS(commandArgs(TRUE))), interrupt = function(condition) writeLines('interrupted'))",
    "Sys.sleep(120)"
  ), file)
  withr::defer(session$kill())
  soon <- function(happened) {
    deadline <- Sys.time() + 60
    while (!(done <- happened()) && Sys.time() < deadline) Sys.sleep(0.05)
    done
  }
  expect_true(soon(function() length(list.files(file.path(out, "checkpoints"))) > 0))
  engine <- Filter(function(child) ps::ps_name(child) == "java", ps::ps_children(session$as_ps_handle()))
  expect_length(engine, 1)
  session$interrupt()
  expect_true(soon(function() "interrupted" %in% session$read_output_lines()))
  expect_false(ps::ps_is_running(engine[[1]]))
  expect_true(session$is_alive())

  endless[c("resume", "time_limit")] <- list(TRUE, "0s")
  expect_error(do.call(short_fit, c(list(counts, formula, plots), endless)), "resume = TRUE", class = "covlda_stopped")
})
