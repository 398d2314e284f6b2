# Fits the totals of the simulation in the working folder, for GlmmTmbTest.
if (!requireNamespace("glmmTMB", quietly = TRUE)) quit(status = 77)

units <- read.csv("covariates.csv")
units$total <- rowSums(read.csv("counts.csv", row.names = 1))
fit <- glmmTMB::glmmTMB(
  total ~ x1 + (1 | site), units,
  family = glmmTMB::nbinom2, REML = TRUE
)

save_table <- function(name, ...) {
  write.csv(data.frame(...), name, row.names = FALSE, quote = FALSE)
}
groups <- unique(units$site)
effects <- glmmTMB::ranef(fit, condVar = FALSE)$cond$site
save_table("r-effects.csv", group = groups, effect = effects[groups, 1])
save_table(
  "r-parameters.csv",
  sd = sqrt(glmmTMB::VarCorr(fit)$cond$site[1, 1]),
  slope = glmmTMB::fixef(fit)$cond[["x1"]],
  dispersion = sigma(fit)
)
