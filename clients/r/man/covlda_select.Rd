\name{covlda_select}
\alias{covlda_select}
\alias{covlda_stick_breaking}
\title{Choose the Number of Clusters}
\description{
\code{covlda_select} compares numbers of clusters by how well they predict held-out counts.
\code{covlda_stick_breaking} fits the model without covariates, whose prior empties the clusters that are not needed.
}
\usage{
covlda_select(counts, formula = NULL, data = NULL, clusters = NULL, ...,
              seed = NULL, quiet = FALSE)
covlda_stick_breaking(counts, ..., seed = NULL, quiet = FALSE)
}
\arguments{
\item{counts, formula, data, seed, quiet}{As in \code{\link{covlda}}.}
\item{clusters}{The numbers to compare. The default is \code{2:12}.}
\item{\dots}{Further settings by name. \code{covlda_settings("select")} and \code{covlda_settings("stick-breaking")}
  list them.}
}
\value{
\code{covlda_select} gives a data frame with each number's \code{score}, its \code{difference} from the best,
their standard errors, and whether it is \code{recommended}.

\code{covlda_stick_breaking} gives a list with the clusters' \code{shares}, the number of \code{clusters} that
hold nearly all tokens, and the matrices \code{composition} and \code{proportions}.
}
\examples{
\donttest{
counts <- system.file("extdata", "forest", "counts.csv", package = "covlda")
covlda_select(counts, clusters = 3:5, seed = 1)
covlda_stick_breaking(counts, max_clusters = 10, seed = 1)$shares
}
}
