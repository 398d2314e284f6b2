\name{covlda_read}
\alias{covlda_read}
\alias{covlda_merge}
\title{Read a Fit from its Folder}
\description{
\code{covlda_read} reads a finished fit, whether R, Python, Java or the command wrote it.
\code{covlda_merge} pools chains that ran as separate jobs, each with its own \code{chain_id}.
}
\usage{
covlda_read(folder)
covlda_merge(folders, ..., out = NULL, quiet = FALSE)
}
\arguments{
\item{folder}{The fit's \code{out} folder.}
\item{folders}{The chains' \code{out} folders, in any order.}
\item{\dots}{Further settings by name. \code{covlda_settings("merge")} lists them.}
\item{out}{A folder in which to keep the pooled fit.}
\item{quiet}{Whether to hide progress and notes.}
}
\value{A fit, as from \code{\link{covlda}}.}
\examples{
\donttest{
counts <- system.file("extdata", "forest", "counts.csv", package = "covlda")
folders <- tempfile(c("chain-1-", "chain-2-"))
for (chain in 1:2) {
  covlda(counts, clusters = 4, chains = 2, chain_id = chain, seed = 1, out = folders[chain])
}
covlda_read(folders[1])
covlda_merge(folders)
}
}
