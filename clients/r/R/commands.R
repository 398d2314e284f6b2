# The engine's other commands: comparing numbers of clusters, scoring a fit and simulating.

covlda_select <- function(counts, formula = NULL, data = NULL, clusters = NULL, ..., seed = NULL, quiet = FALSE) {
  settings <- named_settings(..., formula = formula_text(formula), clusters = clusters)
  run_on_counts("select", counts, data, settings, seed, quiet, function(path) read_table(path("select.csv")))
}

covlda_stick_breaking <- function(counts, ..., seed = NULL, quiet = FALSE) {
  # The formula keeps a gap in covariates that came with the counts from stopping a model that has none.
  settings <- named_settings(..., formula = "~ 1")
  run_on_counts("stick-breaking", counts, NULL, settings, seed, quiet, function(path) {
    record <- read_json(path("stick-breaking.json"))
    list(
      shares = record$shares,
      clusters = record$clusters_by_share,
      composition = read_matrix(path("stick-composition.csv")),
      proportions = read_matrix(path("stick-proportions.csv"))
    )
  })
}

run_on_counts <- function(command, counts, data, settings, seed, quiet, read) {
  check_no_folder(settings)
  settings$seed <- if (is.null(seed)) random_seed() else seed
  with_scratch(quiet = quiet, function(scratch) {
    settings$out <- file.path(scratch, "results")
    input <- prepare_input(counts, data, settings, scratch)
    run_engine(command, input$counts, input$settings, scratch)
    read(function(name) file.path(settings$out, name))
  })
}

covlda_evaluate <- function(fit, ..., counts = NULL, held_out = NULL, quiet = FALSE) {
  check_fit(fit)
  tables <- Filter(Negate(is.null), list(counts = counts, held_out = held_out))
  in_files <- vapply(tables, is_string, NA)
  if (any(in_files) && !all(in_files)) {
    refuse("Give `counts` and `held_out` both as files, or both as tables.")
  }
  with_scratch(quiet = quiet, function(scratch) {
    settings <- named_settings(..., json = TRUE)
    if (!all(in_files)) {
      tables <- Map(write_scored, tables, list(fit), list(settings), file.path(scratch, names(tables)))
      settings[c("vocabulary", "id_column", "transpose")] <- list(NULL, NULL, FALSE)
    }
    settings <- c(Filter(Negate(is.null), settings), tables)
    printed <- run_engine("evaluate", restored_folder(fit, scratch), settings, scratch)
    jsonlite::parse_json(paste(printed, collapse = "\n"), simplifyVector = TRUE)
  })
}

# Units and categories without names are taken to be those of the fit, in its order.
write_scored <- function(counts, fit, settings, path) {
  check_table_settings(counts, settings)
  table <- oriented(as_cells(counts, settings), NULL, settings[["transpose"]])
  if (is.null(table$units) && table$shape[1] == nobs(fit)) {
    table$units <- rownames(fit$proportions)
  }
  write_counts(checked_cells(with_categories(table, rownames(fit$composition)), isTRUE(settings[["round"]])), path)
}

covlda_simulate <- function(..., seed = NULL, quiet = FALSE) {
  settings <- named_settings(..., format = "csv")
  check_no_folder(settings)
  settings$seed <- if (is.null(seed)) random_seed() else seed
  with_scratch(quiet = quiet, function(scratch) {
    settings$out <- file.path(scratch, "simulated")
    run_engine("simulate", NULL, settings, scratch)
    files <- list.files(settings$out, "\\.csv$")
    names <- chartr("-", "_", sub("\\.csv$", "", files))
    stats::setNames(lapply(file.path(settings$out, files), read_simulated), names)
  })
}

read_simulated <- function(path) {
  if (grepl("coefficients", basename(path))) {
    read_table(path)
  } else if (grepl("covariates", basename(path))) {
    utils::read.csv(path, row.names = 1)
  } else {
    read_matrix(path)
  }
}
