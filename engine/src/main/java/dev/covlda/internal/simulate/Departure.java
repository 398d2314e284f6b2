package dev.covlda.internal.simulate;

/** A way in which simulated data break the paper's model. */
public enum Departure {
  /** Each site has an effect on each cluster, and covariates are constant within a site. */
  GROUPS,
  /** Each cluster follows a rough field, and covariates are smooth in space. */
  SPACE,
  /** A lognormal factor multiplies all of a unit's clusters alike. */
  TOTALS,
  /** Tokens arrive in clumps, whose usual size depends on the category. */
  CLUMPS
}
