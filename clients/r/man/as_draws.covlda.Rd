\name{as_draws.covlda}
\alias{as_draws.covlda}
\alias{as_draws_rvars.covlda}
\title{The Draws of a Fit}
\description{
Gives a fit's draws to the package \pkg{posterior}. Reading them needs Bioconductor's package \pkg{rhdf5}.
}
\usage{
\method{as_draws}{covlda}(x, ...)
\method{as_draws_rvars}{covlda}(x, variable = NULL, ...)
}
\arguments{
\item{x}{A fit from \code{\link{covlda}}.}
\item{variable}{The variables to read. The default is \code{beta}, \code{dispersion} and the model's other small
  parameters. You can also ask for \code{"lp"}, \code{"log_likelihood"}, \code{"composition"}, \code{"abundance"},
  and \code{"counts"}, which is the log-likelihood of each unit given its own rates. Of the last three a fit keeps
  only some draws, unless it has \code{keep_all_draws = TRUE}.}
\item{\dots}{\code{variable}, for \code{as_draws}.}
}
\value{A \code{draws_array}, with names such as \code{beta[2,moisture]}, or a \code{draws_rvars}.}
\examples{
\donttest{
forest <- system.file("extdata", "forest", c("counts.csv", "covariates.csv"), package = "covlda")
fit <- covlda(forest[1], ~ elevation + moisture + history, forest[2], clusters = 4, seed = 1)
if (requireNamespace("posterior") && requireNamespace("rhdf5")) {
  print(posterior::summarise_draws(posterior::as_draws(fit)))
  beta <- posterior::as_draws_rvars(fit)$beta
  print(exp(beta[, "historyburned"] - beta[, "historylogged"]))
}
}
}
