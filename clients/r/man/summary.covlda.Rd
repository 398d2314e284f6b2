\name{summary.covlda}
\alias{summary.covlda}
\alias{print.covlda}
\alias{print.summary.covlda}
\alias{coef.covlda}
\alias{confint.covlda}
\alias{nobs.covlda}
\alias{tidy.covlda}
\alias{tidy}
\title{The Estimates of a Fit}
\description{
A coefficient is the change in the log of a cluster's expected abundance when its term rises by one.
Estimates are posterior means, and intervals are equal-tailed credible intervals.
}
\usage{
\method{summary}{covlda}(object, ...)
\method{print}{covlda}(x, digits = 3, ...)
\method{print}{summary.covlda}(x, digits = 3, ...)
\method{coef}{covlda}(object, ...)
\method{confint}{covlda}(object, parm, level = NULL, ...)
\method{nobs}{covlda}(object, ...)
\method{tidy}{covlda}(x, what = "coefficients", conf.level = NULL, ...)
}
\arguments{
\item{object, x}{A fit from \code{\link{covlda}}, or its summary.}
\item{digits}{The significant digits to print.}
\item{parm}{Terms such as \code{"moisture"}, or rows such as \code{"cluster_2:moisture"}. The default is all.}
\item{level, conf.level}{The probability of the coefficients' intervals. The default is the fit's own \code{level},
  which is usually 0.95. Any other is read from the draws, and needs the package \pkg{rhdf5}.}
\item{what}{The table: \code{"coefficients"}, \code{"effects"}, \code{"clusters"}, \code{"composition"},
  \code{"proportions"}, \code{"abundance"}, \code{"variance_components"}, \code{"group_effects"} or
  \code{"field_effects"}.}
\item{\dots}{Not used.}
}
\value{
\code{summary} gives the clusters, the coefficients with their diagnostics, and the warnings.
\code{coef} gives a matrix of clusters by terms, and \code{confint} a matrix with a row for each cluster and term.
\code{nobs} gives the number of units.
\code{tidy} gives a long data frame, in which a mean, a standard deviation and an interval are named as in
\pkg{broom}: \code{estimate}, \code{std.error}, \code{conf.low} and \code{conf.high}.
}
\examples{
\donttest{
forest <- system.file("extdata", "forest", c("counts.csv", "covariates.csv"), package = "covlda")
fit <- covlda(forest[1], ~ elevation + moisture + history, forest[2], clusters = 4, seed = 1)
summary(fit)
coef(fit)
confint(fit, "moisture")
tidy(fit, "effects")
}
}
