# Reads the tables that the engine writes.

# These hold users' text, which must stay text even where it looks like a number or like NA.
text_columns <- c(
  "unit", "id", "category", "term", "group", "covariate", "from", "to", "top_categories", "relevant_categories"
)

read_table <- function(path) {
  table <- utils::read.csv(
    path,
    colClasses = "character", na.strings = character(), check.names = FALSE, encoding = "UTF-8"
  )
  text <- names(table) %in% text_columns
  table[text] <- lapply(table[text], unguarded)
  table[!text] <- lapply(table[!text], converted)
  table
}

# R's own conversion does not know true and false in small letters.
converted <- function(text) {
  if (length(text) > 0 && all(text %in% c("true", "false"))) text == "true" else utils::type.convert(text, as.is = TRUE)
}

# Reads a table that has names in its first column and numbers in the others.
read_matrix <- function(path) {
  connection <- file(path, "r")
  on.exit(close(connection))
  fields <- function(...) scan(connection, ..., sep = ",", quote = "\"", quiet = TRUE, encoding = "UTF-8")
  header <- fields("", nlines = 1, na.strings = character())
  columns <- fields(c(list(""), rep(list(0), length(header) - 1)), na.strings = character())
  matrix(
    unlist(columns[-1]),
    ncol = length(header) - 1, dimnames = list(unguarded(columns[[1]]), unguarded(header[-1]))
  )
}

# The engine puts an apostrophe before text that a spreadsheet would run.
unguarded <- function(text) {
  sub("^'(\\s*[-=+@])", "\\1", text)
}

read_json <- function(path) {
  jsonlite::read_json(path, simplifyVector = TRUE, bigint_as_char = TRUE)
}

read_bytes <- function(path) {
  if (file.exists(path)) readBin(path, "raw", file.size(path))
}
