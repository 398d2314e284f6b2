package dev.covlda;

/** How compositions and the regression are estimated. */
public enum Method {
  /** Samples everything together, exactly. */
  JOINT,
  /** Takes compositions from a model without covariates, so that covariates cannot shape them. */
  TWO_STAGE,
  /** Two stages with the token update that the paper prints. Biased: for reproduction only. */
  PUBLISHED
}
