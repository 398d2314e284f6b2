\name{plot.covlda}
\alias{plot.covlda}
\title{Plot a Fit}
\description{
Draws the effects of the covariates, the clusters' compositions, the mix of each unit, or the coefficients.
}
\usage{
\method{plot}{covlda}(x, type = c("effects", "compositions", "structure", "coefficients"), ...,
     clusters = x$clusters$cluster, col = NULL)
}
\arguments{
\item{x}{A fit from \code{\link{covlda}}.}
\item{type}{What to draw. See \sQuote{Details}.}
\item{\dots}{The arguments of that \code{type}.}
\item{clusters}{The numbers of the clusters to show.}
\item{col}{A colour for each of the fit's clusters.}
}
\details{
\describe{
\item{\code{"effects"}}{What happens to each cluster when a number goes from its lower to its upper quartile,
  or a factor from its reference to another level. A point is filled if its interval excludes no effect.
  \code{measure} is \code{"rate_ratio"}, \code{"abundance_change"} or \code{"proportion_change"}, and
  \code{covariates} names those to show.}
\item{\code{"compositions"}}{Each cluster's \code{top} categories, which are 10 by default.}
\item{\code{"structure"}}{A stacked bar for each unit. \code{by} sorts or groups the units. It has a value for
  each, either in their order or with their names.}
\item{\code{"coefficients"}}{Each coefficient with its interval. \code{terms} names those to show.}
}
}
\value{The numbers that were drawn, invisibly.}
\examples{
\donttest{
forest <- system.file("extdata", "forest", package = "covlda")
counts <- read.csv(file.path(forest, "counts.csv"), row.names = 1)
plots <- read.csv(file.path(forest, "covariates.csv"), row.names = 1)
fit <- covlda(counts, ~ elevation + moisture + history, data = plots, clusters = 4, seed = 1)
plot(fit)
plot(fit, "compositions", top = 5)
plot(fit, "structure", by = plots$history)
}
}
