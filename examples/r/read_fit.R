# Prints each coefficient's mean and 95% interval. Usage: Rscript read_fit.R FIT_FOLDER
library(rhdf5)

file <- file.path(commandArgs(trailingOnly = TRUE)[1], "fit.h5")
label <- function(name) as.vector(h5read(file, paste0("posterior/", name)))

# R reverses the order of the dimensions: term, cluster, draw, chain.
beta <- h5read(file, "posterior/beta")
pooled <- function(statistic, ...) as.vector(apply(beta, 1:2, statistic, ...))

table <- expand.grid(term = label("term"), cluster = label("cluster"))[c("cluster", "term")]
table$mean <- pooled(mean)
table$lower <- pooled(quantile, 0.025)
table$upper <- pooled(quantile, 0.975)
write.csv(table, row.names = FALSE)
