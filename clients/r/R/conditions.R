# Errors, warnings and notes, as conditions whose classes a caller can catch.

condition <- function(classes, message, ...) {
  structure(class = c(classes, "condition"), list(message = message, call = NULL, ...))
}

fail <- function(..., class = NULL) {
  stop(condition(c(class, "covlda_error", "error"), paste0(...)))
}

refuse <- function(...) {
  fail(..., class = "covlda_input_error")
}

warn <- function(message, kind) {
  own_class <- paste0("covlda_", chartr("-", "_", kind))
  warning(condition(c(own_class, "covlda_warning", "warning"), message, kind = kind))
}

note <- function(...) {
  message(condition(c("covlda_note", "message"), paste0(..., "\n")))
}

# Quotes a user's text, with its control characters spelt out.
quoted <- function(text) {
  encodeString(as.character(text), quote = "'")
}

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    fail(purpose, " needs the package ", package, ". Install it, and try again.")
  }
}
