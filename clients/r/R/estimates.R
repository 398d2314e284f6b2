# A fit's estimates, in the shapes that R's generics promise.

cluster_names <- function(clusters) {
  paste0("cluster_", clusters)
}

coef.covlda <- function(object, ...) {
  table <- object$coefficients
  clusters <- unique(table$cluster)
  matrix(
    table$mean,
    nrow = length(clusters), byrow = TRUE, dimnames = list(cluster_names(clusters), unique(table$term))
  )
}

nobs.covlda <- function(object, ...) {
  object$run$units
}

confint.covlda <- function(object, parm, level = NULL, ...) {
  table <- object$coefficients
  level <- if (is.null(level)) fit_level(object) else level
  if (!is.numeric(level) || length(level) != 1 || !isTRUE(level > 0 && level < 1)) {
    refuse("The level must be one number between 0 and 1, such as 0.9.")
  }
  tails <- (1 + c(-level, level)) / 2
  ends <- if (level == fit_level(object)) cbind(table$lower, table$upper) else coefficient_quantiles(object, tails)
  dimnames(ends) <- list(
    paste0(cluster_names(table$cluster), ":", table$term),
    paste(format(100 * tails, trim = TRUE, scientific = FALSE, digits = 3), "%")
  )
  if (missing(parm)) ends else ends[chosen_rows(parm, rownames(ends), table$term), , drop = FALSE]
}

coefficient_quantiles <- function(fit, probabilities) {
  draws <- read_draws(fit, "beta")$beta
  matrix(apply(draws, c("term", "cluster"), stats::quantile, probabilities), ncol = 2, byrow = TRUE)
}

chosen_rows <- function(parm, rows, terms) {
  if (!is.character(parm)) {
    return(parm)
  }
  unknown <- setdiff(parm, c(rows, terms))
  if (length(unknown) > 0) {
    refuse("The fit has no term ", quoted(unknown[1]), ". Its terms are ", toString(quoted(unique(terms))), ".")
  }
  unlist(lapply(parm, function(name) which(rows == name | terms == name)))
}

broom_names <- c(mean = "estimate", sd = "std.error", lower = "conf.low", upper = "conf.high")

# The name conf.level is broom's.
tidy.covlda <- function(x, what = "coefficients", conf.level = NULL, ...) { # nolint: object_name_linter.
  what <- match.arg(what, c(
    "coefficients", "effects", "clusters", "composition", "proportions", "abundance", "variance_components",
    "group_effects", "field_effects"
  ))
  if ("matrix" %in% ...names()) {
    refuse("Choose the table with `what`, such as \"composition\" for beta or \"proportions\" for gamma.")
  }
  table <- x[[what]]
  if (is.null(table)) {
    refuse("This fit has no ", chartr("_", " ", what), ".")
  }
  if (!is.null(conf.level) && !identical(conf.level, fit_level(x))) {
    table <- at_level(x, what, conf.level)
  }
  if (is.matrix(table)) {
    table <- data.frame(rownames(table)[row(table)], cluster = as.vector(col(table)), mean = as.vector(table))
    names(table)[1] <- if (what == "composition") "category" else "unit"
  }
  renamed <- names(table) %in% names(broom_names)
  names(table)[renamed] <- broom_names[names(table)[renamed]]
  table
}

at_level <- function(fit, what, level) {
  if (what != "coefficients") {
    refuse("Only the coefficients can have another `conf.level`. For the other tables, give covlda() a `level`.")
  }
  table <- fit$coefficients
  table[c("lower", "upper")] <- unname(confint(fit, level = level))
  table$significant <- table$lower > 0 | table$upper < 0
  table
}
