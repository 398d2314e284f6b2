# Printing a fit and its summary.

print.covlda <- function(x, digits = 3, ...) {
  print_heading(x$run)
  cat("\nCoefficients (posterior means, on the log scale):\n")
  print(coef(x), digits = digits)
  if (nrow(x$warnings) > 0) {
    cat("\nThe fit has warnings (", toString(unique(x$warnings$kind)), "). summary() shows them.\n", sep = "")
  }
  invisible(x)
}

summary.covlda <- function(object, ...) {
  parts <- c("run", "clusters", "coefficients", "variance_components", "warnings")
  structure(c(unclass(object)[parts], level = fit_level(object)), class = "summary.covlda")
}

print.summary.covlda <- function(x, digits = 3, ...) {
  print_heading(x$run)
  clusters <- x$clusters[c("cluster", "share", "coherence", "stability")]
  first_three <- sub("^((.*?; ){2}.*?); .*", "\\1", x$clusters$top_categories, perl = TRUE)
  clusters$top_categories <- format(printable(first_three))
  print_part("Clusters", clusters, digits)
  estimates <- c("mean", "sd", "lower", "upper")
  coefficients <- x$coefficients[c("cluster", "term", estimates, "rhat", "ess_bulk")]
  coefficients[[" "]] <- ifelse(x$coefficients$significant, "*", "")
  print_part("Coefficients", coefficients, digits)
  cat("* The ", 100 * x$level, "% credible interval excludes zero.\n", sep = "")
  if (!is.null(x$variance_components)) {
    components <- x$variance_components[c("parameter", "term", "cluster", estimates, "rhat", "ess_bulk")]
    print_part("Variance components", components, digits)
  }
  cat("\nDispersion: ", format(x$run$dispersion, digits = digits), "\n", sep = "")
  for (warning in x$warnings$message) {
    writeLines(c("", strwrap(paste("Warning:", printable(warning)), exdent = 2)))
  }
  invisible(x)
}

print_heading <- function(run) {
  amount <- function(number) formatC(number, format = "f", digits = 0, big.mark = ",", decimal.mark = ".")
  writeLines(c(
    sprintf("LDA with covariates: %d clusters, %s", run$clusters, printable(run$formula)),
    sprintf("Data:  %s units, %s categories, %s tokens", amount(run$units), amount(run$categories), amount(run$tokens)),
    sprintf(
      "Draws: %s from each of %d %s, seed %s",
      amount(run$draws), run$chains, ngettext(run$chains, "chain", "chains"), as_text(run$seed)
    )
  ))
}

print_part <- function(title, table, digits) {
  cat("\n", title, ":\n", sep = "")
  for (name in intersect(names(table), c("rhat", "ess_bulk"))) {
    table[[name]] <- sprintf(if (name == "rhat") "%.2f" else "%.0f", table[[name]])
  }
  # Slopes of very different sizes share a column, so each number gets its own digits.
  fractions <- vapply(table, is.double, NA)
  table[fractions] <- lapply(table[fractions], formatC, digits = digits, format = "g")
  print(table, row.names = FALSE)
}

# Keeps a user's text from moving the cursor.
printable <- function(text) {
  gsub("[[:cntrl:]]", " ", text)
}
