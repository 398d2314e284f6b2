# The draws of fit.h5, for the posterior package.

# lintr does not know the generics of a package that is only suggested.
as_draws.covlda <- function(x, ...) { # nolint: object_name_linter.
  posterior::as_draws_array(as_draws_rvars.covlda(x, ...))
}

as_draws_rvars.covlda <- function(x, variable = NULL, ...) { # nolint: object_name_linter.
  posterior::as_draws_rvars(lapply(read_draws(x, variable), function(draws) {
    labels <- if (length(dim(draws)) > 2) dimnames(draws)[-(1:2)]
    posterior::rvar(unname(draws), with_chains = TRUE, dimnames = labels)
  }))
}

# Returns an array for each variable, whose first dimensions are the draw and the chain.
read_draws <- function(fit, variables = NULL) {
  need_package("rhdf5", "Reading the draws")
  with_scratch(function(scratch) {
    path <- file.path(restored_folder(fit, scratch), "fit.h5")
    datasets <- rhdf5::h5ls(path, all = TRUE)
    drawn <- grepl("^/(posterior|sample_stats|log_likelihood|.*_draws)$", datasets$group) & datasets$rank >= 2
    chosen <- chosen_variables(datasets[drawn, ], variables)
    file <- rhdf5::H5Fopen(path, flags = "H5F_ACC_RDONLY")
    on.exit(rhdf5::H5Fclose(file))
    draws <- Map(function(name, group) {
      read_variable(file, group, name, datasets$name[datasets$group == group & datasets$rank == 1])
    }, chosen$name, chosen$group)
    if (length(unique(lapply(draws, function(variable) dimnames(variable)$draw))) > 1) {
      refuse("The fit keeps different draws of these variables. Ask for each alone, or give `keep_all_draws = TRUE`.")
    }
    draws
  })
}

chosen_variables <- function(stored, variables) {
  if (is.null(variables)) {
    return(stored[stored$group == "/posterior", ])
  }
  unknown <- setdiff(variables, stored$name)
  if (length(unknown) > 0) {
    refuse("The fit has no draws of ", quoted(unknown[1]), ". It has ", toString(stored$name), ".")
  }
  stored[match(variables, stored$name), ]
}

# As in any netCDF file, a variable lists the ids of its dimensions, and each of those holds its labels.
read_variable <- function(file, group, name, dimensions) {
  path <- function(name) paste0(group, "/", name)
  ids <- vapply(path(dimensions), function(dimension) read_attribute(file, dimension, "_Netcdf4Dimid"), 0)
  own <- dimensions[match(read_attribute(file, path(name), "_Netcdf4Coordinates"), ids)]
  labels <- lapply(stats::setNames(path(own), own), function(dimension) {
    text <- as.character(rhdf5::h5read(file, dimension))
    Encoding(text) <- "UTF-8"
    text
  })
  # R reads the dimensions in reverse.
  draws <- array(as.double(rhdf5::h5read(file, path(name))), rev(unname(lengths(labels))), rev(labels))
  aperm(draws, c("draw", "chain", setdiff(own, c("draw", "chain"))))
}

read_attribute <- function(file, path, name) {
  dataset <- rhdf5::H5Dopen(file, path)
  on.exit(rhdf5::H5Dclose(dataset))
  if (!rhdf5::H5Aexists(dataset, name)) {
    return(NA_real_)
  }
  attribute <- rhdf5::H5Aopen(dataset, name)
  on.exit(rhdf5::H5Aclose(attribute), add = TRUE, after = FALSE)
  as.double(rhdf5::H5Aread(attribute))
}
