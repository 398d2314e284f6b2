# Fitting, and the object that holds a fit.

covlda <- function(counts, formula = NULL, data = NULL, clusters = NULL, ..., seed = NULL, out = NULL, quiet = FALSE) {
  fit <- with_scratch(quiet = quiet, function(scratch) {
    settings <- named_settings(..., formula = formula_text(formula), clusters = clusters, seed = seed)
    check_temporary_fit(settings, out)
    settings$out <- results_folder(out, scratch)
    input <- prepare_input(counts, data, with_fit_seed(settings), scratch)
    printed <- run_engine("fit", input$counts, input$settings, scratch)
    if (isTRUE(settings[["dry_run"]])) {
      writeLines(printed)
    } else if (!isTRUE(settings[["plan_only"]])) {
      read_fit(settings$out, scratch)
    }
  })
  if (is.null(fit)) {
    return(invisible())
  }
  fit$call <- match.call()
  fit
}

results_folder <- function(out, scratch) {
  if (is.null(out)) {
    return(file.path(scratch, "fit"))
  }
  if (!is_string(out) || !nzchar(out)) {
    refuse("`out` must be the name of a folder.")
  }
  path.expand(out)
}

# Without `out` the checkpoints go when the call ends.
check_temporary_fit <- function(settings, out) {
  if (!is.null(out)) {
    return()
  }
  for (name in intersect(c("time_limit", "chain_id", "plan_only"), names(Filter(Negate(isFALSE), settings)))) {
    refuse("`", name, "` leaves work to go on with later. Give a folder for it as `out`.")
  }
  if (isTRUE(settings[["resume"]])) {
    note("There is no `out` folder to resume from, so the fit starts from the beginning.")
  }
}

# A fit that goes on from a folder or a file has its seed already, and the jobs of one fit must be told theirs.
with_fit_seed <- function(settings) {
  resumed <- isTRUE(settings[["resume"]]) && dir.exists(settings$out)
  if (!resumed && !any(c("seed", "settings", "chain_id", "plan_only") %in% names(settings))) {
    settings$seed <- random_seed()
  }
  settings
}

covlda_merge <- function(folders, ..., out = NULL, quiet = FALSE) {
  if (!is.character(folders) || length(folders) == 0 || anyNA(folders)) {
    refuse("`folders` must name the `out` folders of the chains.")
  }
  settings <- named_settings(...)
  with_scratch(quiet = quiet, function(scratch) {
    folder <- results_folder(out, scratch)
    run_engine("merge", path.expand(folders), c(settings, out = folder), scratch)
    read_fit(folder, scratch)
  })
}

covlda_read <- function(folder) {
  if (!is_string(folder) || !file.exists(file.path(folder, "run.json"))) {
    refuse("`folder` must hold a finished fit, with its run.json. Give the `out` folder of covlda() or of the command.")
  }
  read_fit(folder)
}

# The object holds the bytes of fit.h5 and no path, so it outlives its folder and its session.
read_fit <- function(folder, scratch = NULL) {
  path <- function(name) file.path(folder, name)
  table <- function(name) if (file.exists(path(name))) read_table(path(name))
  needed <- c("fit.h5", "coefficients.csv", "clusters.csv", "composition.csv", "proportions.csv", "abundance.csv")
  if (!all(file.exists(path(needed)))) {
    refuse("The fit in ", folder, " lacks ", needed[!file.exists(path(needed))][1], ".")
  }
  run <- read_json(path("run.json"))
  messages <- function(texts) vapply(as.character(texts), reworded, "", scratch, USE.NAMES = FALSE)
  warnings <- messages(run$warnings)
  kinds <- if (is.null(run$warning_kinds)) rep("other", length(warnings)) else as.character(run$warning_kinds)
  structure(class = "covlda", list(
    coefficients = table("coefficients.csv"),
    effects = table("effects.csv"),
    clusters = table("clusters.csv"),
    composition = read_matrix(path("composition.csv")),
    proportions = read_matrix(path("proportions.csv")),
    abundance = read_matrix(path("abundance.csv")),
    variance_components = table("variance_components.csv"),
    group_effects = table("group_effects.csv"),
    field_effects = table("field_effects.csv"),
    warnings = data.frame(kind = kinds, message = warnings),
    notes = messages(run$notes),
    run = run,
    files = list(fit = read_bytes(path("fit.h5")), report = read_bytes(path("report.html")))
  ))
}

# Writes fit.h5 into a folder of its own, and returns the folder.
restored_folder <- function(fit, scratch) {
  check_fit(fit)
  folder <- file.path(scratch, "fit")
  dir.create(folder)
  write_bytes(fit$files$fit, file.path(folder, "fit.h5"))
  folder
}

check_fit <- function(fit) {
  if (!inherits(fit, "covlda") || !is.raw(fit$files$fit)) {
    refuse("This is not a whole fit. Give the result of covlda() or of covlda_read().")
  }
}

fit_level <- function(fit) {
  as.double(fit$run$settings$level)
}
