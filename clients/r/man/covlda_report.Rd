\name{covlda_report}
\alias{covlda_report}
\title{Open or Save the Report}
\description{
Writes a fit's report, which is one HTML page that needs no network, and opens it in the browser.
}
\usage{
covlda_report(fit, file = NULL, ..., names = NULL, overwrite = FALSE, open = interactive())
}
\arguments{
\item{fit}{A fit from \code{\link{covlda}}.}
\item{file}{A name that ends in \file{.html}. The default is a temporary file.}
\item{\dots}{Further settings by name. \code{covlda_settings("report")} lists them.}
\item{names}{A name for each cluster.}
\item{overwrite}{Whether to replace \code{file} if it exists.}
\item{open}{Whether to open the page with \code{\link{browseURL}}.}
}
\value{The file's name, invisibly.}
\examples{
\donttest{
forest <- system.file("extdata", "forest", c("counts.csv", "covariates.csv"), package = "covlda")
fit <- covlda(forest[1], ~ elevation + moisture + history, forest[2], clusters = 4, seed = 1)
covlda_report(fit, title = "A forest", coordinates = c("x", "y"))
}
}
