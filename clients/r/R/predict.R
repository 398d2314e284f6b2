# Predicting new units from their covariates, and placing them by their counts.

prediction_files <- list(
  proportions = c(means = "proportions.csv", intervals = "proportion_intervals.csv"),
  abundance = c(means = "abundance.csv", intervals = "abundance_intervals.csv"),
  counts = c(means = "expected_counts.csv", intervals = "count_intervals.csv")
)

predict.covlda <- function(object, newdata = NULL, type = c("proportions", "abundance", "counts"), ...,
                           counts = NULL, intervals = FALSE, quiet = FALSE) {
  type <- match.arg(type)
  settings <- named_settings(...)
  check_prediction(type, intervals, settings, from_covariates = !is.null(newdata) && is.null(counts))
  if (is.null(newdata) && is.null(counts)) {
    if (length(settings) > 0) {
      refuse("`", names(settings)[1], "` applies to new units. Give their covariates as `newdata`.")
    }
    return(object[[type]])
  }
  with_scratch(quiet = quiet, function(scratch) {
    if (is.null(counts)) {
      settings <- with_new_covariates(settings, as_covariates(newdata, "newdata"), scratch)
      settings[c("intervals", "count_table")] <- list(intervals, type == "counts")
    } else {
      input <- prepare_input(counts, newdata, settings, scratch, "newdata", rownames(object$composition))
      settings <- c(input$settings, counts = input$counts)
    }
    settings$out <- file.path(scratch, "predicted")
    run_engine("predict", restored_folder(object, scratch), settings, scratch)
    path <- file.path(settings$out, prediction_files[[type]][[if (intervals) "intervals" else "means"]])
    if (intervals) read_table(path) else read_matrix(path)
  })
}

check_prediction <- function(type, intervals, settings, from_covariates) {
  if (!isTRUE(intervals) && !isFALSE(intervals)) {
    refuse("`intervals` must be TRUE or FALSE.")
  }
  if (!from_covariates && (intervals || type == "counts")) {
    refuse("Intervals and expected counts are predicted from covariates alone. Give `newdata`, and no `counts`.")
  }
  check_no_folder(settings)
}

check_no_folder <- function(settings) {
  if (!is.null(settings[["out"]])) {
    refuse("Only covlda() takes `out`. This result is returned, and you can save it as you like.")
  }
}

# As in R's own methods, the result has the row names of newdata.
with_new_covariates <- function(settings, newdata, scratch) {
  if (is.data.frame(newdata) && nrow(newdata) == 0) {
    refuse("`newdata` has no rows.")
  }
  with_covariates(settings, newdata, row.names(newdata), scratch, "newdata")
}
