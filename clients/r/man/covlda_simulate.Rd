\name{covlda_simulate}
\alias{covlda_simulate}
\title{Simulate Data with a Known Truth}
\description{
Draws counts and covariates from the model, or from data that break it.
}
\usage{
covlda_simulate(..., seed = NULL, quiet = FALSE)
}
\arguments{
\item{\dots}{Settings by name, such as \code{units}, \code{categories}, \code{clusters} and
  \code{with = c("groups", "clumps")}. \code{covlda_settings("simulate")} lists them.}
\item{seed, quiet}{As in \code{\link{covlda}}.}
}
\value{
A list with the matrix \code{counts}, the data frame \code{covariates}, and \code{true_coefficients},
\code{true_composition} and \code{true_abundance}. The true clusters are in their own order, so match them to
a fit's by their compositions. With \code{new_units}, the names of further units' tables begin with \code{new_}.
}
\examples{
str(covlda_simulate(units = 50, categories = 20, seed = 1), give.attr = FALSE)
}
