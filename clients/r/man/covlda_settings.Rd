\name{covlda_settings}
\alias{covlda_settings}
\title{List the Settings}
\description{
Every flag of the \command{covlda} command is an argument in R, with underscores for its hyphens.
So \option{--max-clusters 30} is \code{max_clusters = 30}.
}
\usage{
covlda_settings(command = "fit")
}
\arguments{
\item{command}{\code{"fit"} for \code{\link{covlda}}, or \code{"predict"}, \code{"report"}, \code{"evaluate"},
  \code{"select"}, \code{"stick-breaking"}, \code{"simulate"} or \code{"merge"} for the function of that name.}
}
\details{
A switch takes \code{TRUE} or \code{FALSE}, and a list takes a vector, as in \code{coordinates = c("x", "y")}.
A value of the form \code{NAME=VALUE} takes a named vector, as in \code{reference = c(soil = "sand")}.
A setting that is \code{NULL} keeps its default.
}
\value{A data frame with each \code{setting}, the form of its \code{value}, and its \code{meaning}.}
\examples{
head(covlda_settings())
}
