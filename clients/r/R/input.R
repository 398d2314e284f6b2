# Writes counts and covariates where the engine can read them, and decides how their rows are matched.

# These say how to read a file of counts, and the engine would pass over them for a table from R.
file_settings <- c(
  "format", "header", "unit_names", "category_column", "count_column", "count_columns", "covariate_columns",
  "ignore_columns", "sheet", "skip_blank_ids"
)

# Returns the file of counts, and the settings with those that say how to read it and the covariates.
prepare_input <- function(counts, data, settings, scratch, data_name = "data", categories = NULL) {
  data <- as_covariates(if (is.null(data)) own_covariates(counts) else data, data_name)
  if (is_string(counts)) {
    return(file_input(counts, data, settings, scratch, data_name))
  }
  check_table_settings(counts, settings)
  check_formula_has_data(settings[["formula"]], data)
  table <- oriented(as_cells(counts, settings, names(data)), data, settings[["transpose"]])
  table <- checked_cells(with_categories(table, categories), isTRUE(settings[["round"]]))
  settings[c("vocabulary", "id_column")] <- NULL
  settings$transpose <- FALSE
  ids <- NULL
  if (!is.null(data) && is.null(table$units)) {
    table$units <- names_by_order(table$shape[1], data, settings[["covariate_id_column"]], data_name)
    settings$covariate_id_column <- "none"
  } else if (is.data.frame(data) && is.null(settings[["covariate_id_column"]])) {
    if (is_meta_of(counts, data)) {
      settings$covariate_id_column <- "none"
    } else {
      ids <- matching_row_names(table$units, data, data_name)
    }
  }
  list(
    counts = write_counts(table, file.path(scratch, "counts")),
    settings = with_covariates(settings, data, ids, scratch, data_name)
  )
}

file_input <- function(path, data, settings, scratch, data_name) {
  ids <- if (is.data.frame(data) && is.character(attr(data, "row.names"))) row.names(data)
  list(counts = path.expand(path), settings = with_covariates(settings, data, ids, scratch, data_name))
}

# stm keeps its meta in the documents' order, whatever their names are.
is_meta_of <- function(counts, data) {
  is_corpus(counts) && is.data.frame(counts[["meta"]]) && identical(data, as.data.frame(counts[["meta"]]))
}

check_table_settings <- function(counts, settings) {
  documents <- is.list(counts) && !is.object(counts) && !is_corpus(counts)
  idle <- c(file_settings, if (!documents) "vocabulary", if (!is.data.frame(counts)) "id_column")
  idle <- intersect(names(settings), idle)
  if (length(idle) > 0) {
    refuse("`", idle[1], "` does not apply to counts of this kind. Choose and name their rows and columns in R.")
  }
}

# R's own models would look among the caller's variables. A formula that R cannot parse is left to the engine.
check_formula_has_data <- function(formula, data) {
  used <- setdiff(tryCatch(all.vars(str2lang(formula)), error = function(error) NULL), c(".", ".total", "pi", "T", "F"))
  if (is.null(data) && length(used) > 0) {
    refuse("The formula uses ", quoted(used[1]), ". Give a data frame with that column as `data`.")
  }
}

as_covariates <- function(data, data_name) {
  if (is.null(data) || is_string(data)) {
    return(data)
  }
  if (inherits(data, "sample_data")) {
    return(methods::as(data, "data.frame"))
  }
  if (!is.data.frame(data) && !is.matrix(data)) {
    refuse("`", data_name, "` must be a data frame with a row for each unit, or the name of a file.")
  }
  as.data.frame(data)
}

# Units are rows, unless the caller says otherwise or only the columns have the covariates' ids.
oriented <- function(table, data, transpose) {
  if (!is.null(transpose) && !isTRUE(transpose) && !isFALSE(transpose)) {
    refuse("`transpose` must be TRUE or FALSE.")
  }
  if (is.null(transpose) && is.data.frame(data)) {
    ids <- c(list(own_row_names(data)), Filter(is_text_column, data))
    holds <- function(names) !is.null(names) && any(vapply(ids, function(column) all(names %in% column), TRUE))
    transpose <- holds(table$categories) && !any(table$units %in% unlist(lapply(ids, as.character)))
    if (transpose) {
      note("Took the columns as units, since they have the covariates' ids. `transpose = FALSE` says otherwise.")
    }
  }
  if (isTRUE(transpose)) transposed(table) else table
}

is_text_column <- function(column) {
  is.character(column) || is.factor(column)
}

# Categories without names are taken to be those of the fit, in its order.
with_categories <- function(table, categories) {
  if (is.null(table$categories) && !is.null(categories)) {
    if (table$shape[2] != length(categories)) {
      refuse(
        "The counts have ", table$shape[2], " columns without names, but the fit has ", length(categories),
        " categories. Name the columns."
      )
    }
    table$categories <- categories
  }
  table
}

# Units without names are matched by their order, and take the names that the covariates have.
names_by_order <- function(units, data, id_column, data_name) {
  if (!is.null(id_column) && !identical(id_column, "none")) {
    refuse("The counts' units have no names to match with `covariate_id_column`. Give them row names.")
  }
  if (!is.data.frame(data)) {
    return(NULL)
  }
  if (units != nrow(data)) {
    refuse(
      "`", data_name, "` has ", nrow(data), " rows, but the counts have ", units, " units. These have no names, so ",
      "rows are matched by their order and must be as many. If the units are the columns, give `transpose = TRUE`."
    )
  }
  own_row_names(data)
}

# Returns the row names if they are the ids. If not, the engine looks for a column that is.
matching_row_names <- function(units, data, data_name) {
  ids <- own_row_names(data)
  id_columns <- Filter(function(column) is.atomic(column) && mostly_among(units, column), as.list(data))
  in_column <- length(id_columns) > 0
  check_one_match(units, data, id_columns, data_name)
  if (is.null(ids)) {
    if (!in_column) {
      check_row_numbers(units, nrow(data), data_name)
    }
    return(NULL)
  }
  # Subsetting leaves row numbers as names, and these may equal the numbers in a column of ids by chance.
  leftovers <- is.integer(attr(data, "row.names"))
  shared <- any(units %in% ids)
  are_ids <- if (leftovers) identical(units, ids) | (shared & !in_column) else shared | !in_column
  if (are_ids) ids
}

# A column of ranks holds the same numbers as row names that only count the rows, but pairs the rows differently.
check_one_match <- function(units, data, id_columns, data_name) {
  rivals <- names(Filter(function(column) !identical(id_text(column), units), id_columns))
  if (length(rivals) > 0 && is.integer(attr(data, "row.names")) && identical(units, row.names(data))) {
    refuse(
      "The counts' row names match both the row numbers of `", data_name, "` and its column ", quoted(rivals[1]),
      ". Give `covariate_id_column = ", encodeString(rivals[1], quote = "\""), "` if that holds the ids, or ",
      "`covariate_id_column = \"none\"` if the rows are in the same order."
    )
  }
}

check_row_numbers <- function(units, rows, data_name) {
  numbers <- as.character(seq_len(rows))
  if (setequal(units, numbers) && !identical(units, numbers)) {
    refuse(
      "The counts' row names are row numbers out of order, and `", data_name, "` has no names to match them with. ",
      "Give it row names, or give `covariate_id_column = \"none\"` if the rows are in the same order."
    )
  }
}

# Whether a column has distinct values, among which are most of the units.
mostly_among <- function(units, column) {
  !anyDuplicated(column) && 2 * sum(units %in% id_text(column)) > min(length(units), length(column))
}

with_covariates <- function(settings, data, ids, scratch, data_name) {
  if (!is.null(settings[["covariates"]])) {
    refuse("Give the covariates as `", data_name, "`.")
  }
  if (is.data.frame(data)) {
    columns <- as.list(data)
    if (!is.null(ids) && is.null(settings[["covariate_id_column"]])) {
      settings$covariate_id_column <- make.unique(c(names(data), "row.names"))[length(data) + 1]
      columns <- c(stats::setNames(list(ids), settings$covariate_id_column), columns)
    }
    data <- write_covariates(columns, file.path(scratch, data_name))
  }
  settings$covariates <- data
  settings
}
