\name{predict.covlda}
\alias{predict.covlda}
\title{Predict or Place New Units}
\description{
Predicts new units from their covariates. If their counts are given too, it divides their tokens among the
fit's clusters. With neither, it returns the fitted units' own values.
}
\usage{
\method{predict}{covlda}(object, newdata = NULL, type = c("proportions", "abundance", "counts"),
        ..., counts = NULL, intervals = FALSE, quiet = FALSE)
}
\arguments{
\item{object}{A fit from \code{\link{covlda}}.}
\item{newdata}{The new units' covariates. They are coded with the fit's levels, centres and knots.
  A group of a random term may be new, but a factor's level may not.}
\item{type}{Each cluster's part of a unit, its number of tokens, or each category's expected count.}
\item{\dots}{Further settings by name, such as \code{level = 0.9}. \code{covlda_settings("predict")} lists them.}
\item{counts}{The new units' counts, in any form that \code{\link{covlda}} takes. Categories are matched by name.}
\item{intervals}{Whether to give intervals. These, and \code{type = "counts"}, need \code{newdata} without \code{counts}.}
\item{quiet}{Whether to hide progress and notes.}
}
\value{
A matrix with a row for each unit. With \code{intervals}, it is a long data frame, in which \code{lower} and
\code{upper} bound the expected value, and \code{predictive_lower} and \code{predictive_upper} bound what
one new unit will hold.
}
\examples{
\donttest{
forest <- system.file("extdata", "forest", package = "covlda")
counts <- read.csv(file.path(forest, "counts.csv"), row.names = 1)
plots <- read.csv(file.path(forest, "covariates.csv"), row.names = 1)
fit <- covlda(counts, ~ elevation + moisture + history, data = plots, clusters = 4, seed = 1)

ridge <- data.frame(elevation = 500, moisture = 20, history = "logged")
predict(fit, ridge)
predict(fit, ridge, type = "abundance", intervals = TRUE)
predict(fit, plots[1:3, ], counts = counts[1:3, ])
}
}
