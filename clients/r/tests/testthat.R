library(testthat)
library(covlda)

test_check("covlda")
