# The report, as a page in the browser or as a file.

covlda_report <- function(fit, file = NULL, ..., names = NULL, overwrite = FALSE, open = interactive()) {
  check_fit(fit)
  settings <- named_settings(...)
  check_no_folder(settings)
  if (is.null(file)) {
    file <- tempfile("covlda-report", fileext = ".html")
  } else if (!is_string(file) || !grepl("\\.html$", file, ignore.case = TRUE)) {
    refuse("`file` must be a name that ends in .html.")
  } else if (file.exists(file) && !isTRUE(overwrite)) {
    refuse(file, " exists. Choose another `file`, or give `overwrite = TRUE` to replace it.")
  }
  unchanged <- length(settings) == 0 && is.null(names) && !is.null(fit$files$report)
  write_bytes(if (unchanged) fit$files$report else new_report(fit, names, settings), file)
  if (open) {
    utils::browseURL(paste0("file://", gsub("%2F", "/", utils::URLencode(normalizePath(file), TRUE, repeated = TRUE))))
  }
  invisible(file)
}

new_report <- function(fit, names, settings) {
  with_scratch(function(scratch) {
    if (!is.null(names)) {
      settings$names <- write_cluster_names(names, fit$run$clusters, file.path(scratch, "names"))
    }
    settings$out <- file.path(scratch, "report.html")
    run_engine("report", restored_folder(fit, scratch), settings, scratch)
    read_bytes(settings$out)
  })
}

write_cluster_names <- function(names, clusters, path) {
  if (!is.character(names) || length(names) != clusters || anyNA(names)) {
    refuse("`names` must be text, with a name for each of the ", clusters, " clusters.")
  }
  rows <- paste0(seq_along(names), ",\"", gsub("\"", "\"\"", as_utf8(names), fixed = TRUE), "\"\n", collapse = "")
  write_bytes(charToRaw(paste0("cluster,name\n", rows)), path)
}
