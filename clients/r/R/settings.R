# Every flag of the engine is an argument: --max-clusters is max_clusters. The list comes from the engine's help.

commands <- c("fit", "predict", "report", "evaluate", "select", "stick-breaking", "simulate", "merge")

# The package gives these flags itself.
own_flags <- c("progress", "help", "json")

covlda_settings <- function(command = "fit") {
  command <- match.arg(command, commands)
  flags <- flags_of(command)
  hidden <- c(
    own_flags, "debug", if (command != "simulate") "covariates",
    if (!command %in% c("fit", "merge")) c("out", "overwrite")
  )
  flags <- flags[!flags$flag %in% hidden, ]
  settings <- data.frame(
    setting = chartr("-", "_", flags$flag),
    value = ifelse(nzchar(flags$value), flags$value, "TRUE|FALSE"),
    meaning = vapply(flags$meaning, reworded, "", USE.NAMES = FALSE)
  )
  structure(settings, class = c("covlda_settings", "data.frame"))
}

print.covlda_settings <- function(x, ...) {
  if (!all(c("setting", "value", "meaning") %in% names(x))) {
    return(NextMethod())
  }
  writeLines(formatDL(paste(x$setting, "=", x$value), x$meaning, indent = 30, width = max(60, getOption("width"))))
  invisible(x)
}

# Returns each flag of a command, with the form of its value ("" for a switch) and its meaning.
flags_of <- function(command) {
  lines <- readLines(engine_file("help", paste0(command, ".txt")), encoding = "UTF-8")
  starts <- grepl("^(  -., | {6})--", lines)
  within <- (starts | grepl("^ {7}", lines)) & cumsum(starts) > 0
  entries <- tapply(trimws(lines[within]), cumsum(starts)[within], paste, collapse = " ")
  utils::strcapture(
    "^(?:-., )?--(?:\\[no-\\])?([a-z-]+)(?:, --[a-z-]+)*(?:=('[^']*'|\\S+))? *(.*)$", as.vector(entries),
    data.frame(flag = "", value = "", meaning = ""),
    perl = TRUE
  )
}

# Checks the settings of a call's dots, and leaves out those that are NULL.
named_settings <- function(...) {
  settings <- list(...)
  if (length(settings) > 0 && (is.null(names(settings)) || !all(nzchar(names(settings))))) {
    refuse("Each setting needs its name, as in chains = 2. covlda_settings() lists them.")
  }
  if (anyDuplicated(names(settings))) {
    refuse("`", names(settings)[anyDuplicated(names(settings))], "` is given twice. Put its values in one vector.")
  }
  Filter(Negate(is.null), settings)
}

as_flags <- function(settings, command) {
  flags <- flags_of(command)
  known <- chartr("-", "_", flags$flag)
  unlist(lapply(names(settings), function(name) {
    place <- match(name, known)
    if (is.na(place) || name %in% c("progress", "help")) {
      unknown_setting(name, setdiff(known, own_flags), command)
    }
    paste0("--", flags$flag[place], "=", flag_values(settings[[name]], name, flags$value[place]))
  }))
}

unknown_setting <- function(name, known, command) {
  edits <- utils::adist(name, known)
  refuse(
    "There is no setting `", encodeString(name), "`. ",
    if (min(edits) <= 2) paste0("Did you mean `", known[which.min(edits)], "`? "),
    "covlda_settings(\"", command, "\") lists them."
  )
}

# A vector is a list with commas or a repeated flag, and c(soil = "sand") is soil=sand.
flag_values <- function(value, name, form) {
  value <- checked_value(value, name)
  words <- paste0(if (!is.null(names(value)) && grepl("=", form)) sub("(.)$", "\\1=", names(value)), as_text(value))
  if (is.logical(value)) {
    tolower(words)
  } else if (form %in% c("FILE", "DIR")) {
    path.expand(words)
  } else if (grepl(",|LIST|KIND", form)) {
    paste(words, collapse = ",")
  } else {
    words
  }
}

checked_value <- function(value, name) {
  listed <- is.list(value) && all(lengths(value) == 1)
  if (!(listed || is.atomic(value)) || length(value) == 0 || anyNA(value)) {
    refuse("`", name, "` must be numbers, text, TRUE or FALSE, and cannot be empty or NA.")
  }
  if (listed) vapply(value, as_text, "") else value
}

# Spells values so that the engine reads back the very same ones, whatever R's options are.
as_text <- function(values) {
  if (!is.numeric(values)) {
    return(as_utf8(as.character(values)))
  }
  values <- as.double(values)
  text <- sprintf("%.15g", values)
  inexact <- which(is.finite(values))
  inexact <- inexact[as.double(text[inexact]) != values[inexact] | abs(values[inexact]) >= 1e15]
  text[inexact] <- sprintf("%.17g", values[inexact])
  text
}

in_c_locale <- function() {
  Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")
}

# The C locale says nothing of what its bytes mean, and they are nearly always UTF-8.
as_utf8 <- function(text) {
  if (in_c_locale() && length(text) > 0) {
    Encoding(text)[Encoding(text) == "unknown" & validUTF8(text)] <- "UTF-8"
  }
  enc2utf8(text)
}

formula_text <- function(formula) {
  if (is.null(formula) || is_string(formula)) {
    return(formula)
  }
  if (!inherits(formula, "formula") || length(formula) != 2) {
    refuse("`formula` must have a right side only, as in ~ elevation + soil. The counts are the response.")
  }
  paste("~", paste(trimws(deparse(formula[[2]], width.cutoff = 500L, backtick = TRUE, control = NULL)), collapse = " "))
}

is_string <- function(value) {
  is.character(value) && length(value) == 1 && !is.matrix(value) && !is.na(value)
}

# Lets set.seed() decide a result that was given no seed.
random_seed <- function() {
  sample.int(.Machine$integer.max, 1)
}
