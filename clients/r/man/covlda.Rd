\name{covlda}
\alias{covlda}
\alias{covlda-package}
\title{Fit LDA with Covariates}
\description{
Finds mixed-membership clusters in a table of counts, and estimates how each covariate changes each
cluster's abundance. The package runs the engine of the \command{covlda} command, so the same data,
settings and seed give the command's very numbers. \code{vignette("covlda")} is a tutorial.
}
\usage{
covlda(counts, formula = NULL, data = NULL, clusters = NULL, ...,
       seed = NULL, out = NULL, quiet = FALSE)
}
\arguments{
\item{counts}{The counts, with units in rows and categories in columns. See \sQuote{Counts}.}
\item{formula}{A formula with a right side only, such as \code{~ elevation + (1 | site)}, or its text.
  The engine evaluates it, so it can use the columns of \code{data} and the usual functions, such as
  \code{log}, \code{poly}, \code{s}, \code{offset} and \code{gp}, but not your own variables or functions.
  The default is every covariate that is neither constant nor ids.}
\item{data}{The covariates, as a data frame or the name of a file. Factors keep the order of their levels
  and their contrasts.}
\item{clusters}{The number of clusters. By default it is chosen from the data.}
\item{\dots}{Further settings by name, such as \code{model = "robust"} or \code{chains = 2}.
  \code{\link{covlda_settings}()} lists them.}
\item{seed}{The seed. By default R's generator draws one, so \code{\link{set.seed}} also repeats a fit.}
\item{out}{A folder in which to keep the tables, the report and the checkpoints. With it,
  \code{resume = TRUE} continues an interrupted fit or extends a finished one. By default nothing stays on disk.}
\item{quiet}{Whether to hide progress and notes. Warnings remain.}
}
\section{Counts}{
The counts may be any of these. A sparse table is never made dense.
\itemize{
\item A matrix, or a sparse matrix of the package \pkg{Matrix}.
\item A data frame. Its ids are its row names, a first column of text, or the column named by \code{id_column}.
\item The documents of \pkg{stm}, with \code{vocabulary = vocab}, or the whole result of \code{prepDocuments},
  whose \code{meta} is then the default \code{data}.
\item A document-term or term-document matrix of \pkg{tm}.
\item A \pkg{phyloseq} object, whose sample data are the default \code{data}.
\item The name of a file in any format that the command reads.
}
}
\section{How rows are matched}{
The units' names are matched with the row names of \code{data}, or else with a column of it that holds them.
\code{covariate_id_column} names that column, and \code{covariate_id_column = "none"} matches rows by their order.
If either side has no names, rows are matched by their order and a note says so. The \code{meta} of \pkg{stm}
is always matched by order.

If only the columns of the counts have the covariates' ids, they are taken as the units, and a note says so.
Names lose any spaces at their ends.
}
\section{Conditions}{
A warning has the class \code{covlda_warning} and a class for its kind, such as \code{covlda_low_ess}.
Its advice can be given to \code{\link{update}}, as in \code{update(fit, model = "robust")}.

An error has the class \code{covlda_error}. It also has \code{covlda_input_error} for bad data or settings,
\code{covlda_stopped} for a fit that reached its \code{time_limit}, or \code{covlda_no_java}.
Notes and progress are messages, with the classes \code{covlda_note} and \code{covlda_progress}.

An interrupt stops the engine once it has saved a checkpoint. A second interrupt stops it at once.
}
\section{Java}{
The engine needs Java 17 or later, under \env{JAVA_HOME} or else on the \env{PATH}. It runs in a process of
its own, and takes further options from \env{JAVA_OPTS}, such as \code{-Xmx4g}.
}
\value{
A list of the class \code{covlda}. It holds its draws and its report and needs no file, so it survives
\code{\link{saveRDS}}. Clusters are numbered from the largest.
\item{coefficients}{A data frame with a row for each cluster and term.}
\item{effects}{A data frame of how each whole covariate changes abundances and proportions.}
\item{clusters}{A data frame with each cluster's share, coherence, stability and leading categories.}
\item{composition}{A matrix of categories by clusters, whose columns sum to 1.}
\item{proportions, abundance}{Matrices of units by clusters, as parts of each unit and as tokens.}
\item{variance_components, group_effects, field_effects}{Data frames, if the model has such parameters.}
\item{warnings, notes}{A data frame with each warning's \code{kind} and \code{message}, and the notes as text.}
\item{run}{The record of the run, with its settings and seed.}
With \code{dry_run = TRUE} or \code{plan_only = TRUE} there is no fit, and the value is \code{NULL}.
}
\references{
Shimizu, Izbicki and Valle, \dQuote{A new LDA formulation with covariates}.
}
\seealso{
\code{\link{summary.covlda}}, \code{\link{predict.covlda}}, \code{\link{plot.covlda}},
\code{\link{as_draws.covlda}}, \code{\link{covlda_report}} and \code{\link{covlda_select}}.
}
\examples{
forest <- system.file("extdata", "forest", package = "covlda")
counts <- read.csv(file.path(forest, "counts.csv"), row.names = 1)
plots <- read.csv(file.path(forest, "covariates.csv"), row.names = 1)

# See what is understood, without fitting.
covlda(counts, ~ elevation + moisture + history, data = plots, clusters = 4, dry_run = TRUE)
\donttest{
fit <- covlda(counts, ~ elevation + moisture + history, data = plots, clusters = 4, seed = 1)
summary(fit)
}
}
