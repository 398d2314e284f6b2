# The engine's messages speak of flags and files. This puts them in terms of R's arguments.

reworded <- function(message, scratch = NULL) {
  if (!is.null(scratch)) {
    for (input in c("counts", "data", "newdata", "held_out", "names")) {
      path <- file.path(scratch, input)
      message <- gsub(paste0(path, ", line "), paste0(path, ", row "), message, fixed = TRUE)
      message <- gsub(path, paste0("`", input, "`"), message, fixed = TRUE)
    }
  }
  message <- gsub("\\bcovlda (select|evaluate)\\b", "covlda_\\1()", message)
  if (!grepl("--", message, fixed = TRUE)) {
    return(message)
  }
  flags <- do.call(rbind, lapply(commands, flags_of))
  value <- "'(?:[^']|'\\\\'')*'(?!\\\\)|[a-z0-9]+(?:[.-][a-z0-9]+)*"
  places <- gregexpr(paste0("(?<![\\w-])--[a-z][a-z-]*(?: (?:", value, "))?"), message, perl = TRUE)
  regmatches(message, places) <- lapply(regmatches(message, places), vapply, as_argument, "", flags)
  message
}

# Rewords a flag and the word after it, which may be its value or only the next word of the sentence.
as_argument <- function(words, flags) {
  flag <- sub("^--([a-z-]+).*", "\\1", words)
  rest <- substring(words, nchar(flag) + 3)
  negated <- !flag %in% flags$flag
  place <- match(if (negated) sub("^no-", "", flag) else flag, flags$flag)
  if (is.na(place)) {
    return(words)
  }
  name <- if (flag == "covariates") "data" else chartr("-", "_", flags$flag[place])
  if (!nzchar(flags$value[place])) {
    return(paste0("`", name, " = ", !negated, "`", rest))
  }
  value <- as_value(trimws(rest), name, flags$value[place])
  if (is.null(value)) paste0("`", name, "`", rest) else paste0("`", name, " = ", value, "`")
}

# Returns a value as R code, or NULL if the word is not one.
as_value <- function(word, name, form) {
  if (startsWith(word, "'")) {
    text <- gsub("'\\''", "'", substr(word, 2, nchar(word) - 1), fixed = TRUE)
    if (name == "formula") text else encodeString(text, quote = "\"")
  } else if (grepl("^[0-9]+(\\.[0-9]+)?$", word)) {
    word
  } else if (grepl("^[0-9]", word) || word %in% strsplit(form, "|", fixed = TRUE)[[1]]) {
    paste0("\"", word, "\"")
  }
}
