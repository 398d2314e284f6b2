\name{covlda_evaluate}
\alias{covlda_evaluate}
\title{Score a Fit}
\description{
Scores a fit by the coherence of its clusters, on held-out tokens, or by cross-validation.
}
\usage{
covlda_evaluate(fit, ..., counts = NULL, held_out = NULL, quiet = FALSE)
}
\arguments{
\item{fit}{A fit from \code{\link{covlda}}.}
\item{\dots}{Further settings by name. \code{folds = 4} fits the model again for each of four folds, and predicts
  each fold from its covariates. \code{covlda_settings("evaluate")} lists the others.}
\item{counts}{The table in which coherence is counted. The default is the fitted one.}
\item{held_out}{A table of tokens of the fitted units that were kept out of the fit.}
\item{quiet}{Whether to hide progress and notes.}
}
\value{
A list with \code{coherence} and \code{coherence_by_cluster}. If they were asked for, it also has
\code{held_out}, which is the mean log probability of a token, and \code{cross_validation}.
}
\examples{
\donttest{
forest <- system.file("extdata", "forest", c("counts.csv", "covariates.csv"), package = "covlda")
fit <- covlda(forest[1], ~ elevation + moisture + history, forest[2], clusters = 4, seed = 1)
covlda_evaluate(fit, folds = 2)$cross_validation$deviance_explained
}
}
