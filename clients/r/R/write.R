# The two files that carry R's tables to the engine. Both are JSON, so any name arrives unchanged.

cells_per_write <- 2^20

# Writes the cells as a sparse BIOM 1.0 table.
write_counts <- function(table, path) {
  ids <- function(names, size) data.frame(id = as_text(if (is.null(names)) seq_len(size) else names))
  description <- jsonlite::toJSON(auto_unbox = TRUE, list(
    matrix_type = "sparse", shape = as.integer(table$shape),
    rows = ids(table$units, table$shape[1]), columns = ids(table$categories, table$shape[2])
  ))
  # Each distinct piece is spelt once and then copied, which is several times as fast as formatting every cell.
  values <- unique(table$count)
  rows <- padded_bytes(sprintf(",[%d,", seq_len(table$shape[1]) - 1L))
  columns <- padded_bytes(sprintf("%d,", seq_len(table$shape[2]) - 1L))
  counts <- padded_bytes(paste0(as_text(values), "]"))
  size <- length(table$count)
  write_file(path, function(connection) {
    writeBin(charToRaw(sub("}$", ",\"data\":[", description)), connection)
    for (start in seq(1, by = cells_per_write, length.out = ceiling(size / cells_per_write))) {
      part <- start:min(size, start + cells_per_write - 1)
      bytes <- rbind(
        rows[, table$row[part], drop = FALSE], columns[, table$column[part], drop = FALSE],
        counts[, match(table$count[part], values), drop = FALSE]
      )
      dim(bytes) <- NULL
      if (start == 1) {
        bytes[1] <- charToRaw(" ")
      }
      writeBin(bytes, connection)
    }
    writeBin(charToRaw("]}\n"), connection)
  })
}

# Returns a matrix with the bytes of each text in a column.
padded_bytes <- function(texts) {
  width <- max(nchar(texts))
  matrix(charToRaw(paste0(texts, strrep(" ", width - nchar(texts)), collapse = "")), nrow = width)
}

# Writes the columns with their kinds, levels and contrasts, so that the engine guesses nothing.
write_covariates <- function(columns, path) {
  plain <- vapply(columns, function(column) (is.atomic(column) || inherits(column, "POSIXlt")) && NCOL(column) == 1, NA)
  for (name in names(columns)[!plain]) {
    note("Left out the covariate ", quoted(name), ", which is a list or a matrix.")
  }
  if (!any(plain)) {
    return(NULL)
  }
  typed <- Map(typed_column, columns[plain], names(columns)[plain], USE.NAMES = FALSE)
  json <- jsonlite::toJSON(
    list(covlda_columns = jsonlite::unbox(1L), columns = unname(typed)),
    na = "null", json_verbatim = TRUE
  )
  write_file(path, function(connection) writeBin(charToRaw(json), connection))
}

typed_column <- function(column, name) {
  kind <- function(kind, values, ...) {
    list(name = jsonlite::unbox(as_utf8(name)), kind = jsonlite::unbox(kind), values = values, ...)
  }
  if (is.factor(column)) {
    levels <- as_utf8(replace(levels(column), is.na(levels(column)), "NA"))
    typed <- kind("factor", levels[as.integer(column)], levels = levels, ordered = jsonlite::unbox(is.ordered(column)))
    if (has_own_contrasts(column)) utils::modifyList(typed, own_contrasts(column)) else typed
  } else if (inherits(column, "Date")) {
    kind("date", format(column, "%Y-%m-%d"))
  } else if (inherits(column, "POSIXt")) {
    kind("date", format(column, "%Y-%m-%d %H:%M:%S"))
  } else if (is.numeric(column) || inherits(column, "difftime")) {
    kind("number", json_numbers(as.double(column)))
  } else {
    kind("text", as_utf8(as.character(column)))
  }
}

has_own_contrasts <- function(column) {
  usual <- c("contr.treatment", "contr.poly")
  chosen <- !is.null(attr(column, "contrasts")) || any(getOption("contrasts", usual) != usual)
  chosen && nlevels(droplevels(column)) > 1
}

own_contrasts <- function(column) {
  if (is.null(attr(column, "contrasts"))) {
    column <- droplevels(column)
  }
  contrasts <- as.matrix(stats::contrasts(column))
  endings <- if (is.null(colnames(contrasts))) seq_len(ncol(contrasts)) else colnames(contrasts)
  list(
    levels = as_utf8(replace(levels(column), is.na(levels(column)), "NA")),
    contrasts = stats::setNames(lapply(seq_along(endings), function(j) json_numbers(contrasts[, j])), endings)
  )
}

json_numbers <- function(numbers) {
  text <- as_text(numbers)
  text[is.na(numbers)] <- "null"
  text[is.infinite(numbers)] <- paste0("\"", text[is.infinite(numbers)], "\"")
  structure(paste0("[", paste(text, collapse = ","), "]"), class = "json")
}

# R only warns of a full disk, and the engine would then be given a part of the file.
write_file <- function(path, write) {
  failed <- function(warning) fail("Cannot write ", path, ": ", conditionMessage(warning), ".")
  withCallingHandlers(warning = failed, {
    connection <- file(path, "wb")
    tryCatch(write(connection), finally = close(connection))
  })
  path
}

write_bytes <- function(bytes, path) {
  write_file(path, function(connection) writeBin(bytes, connection))
}
