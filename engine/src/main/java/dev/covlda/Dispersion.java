package dev.covlda;

/** How many dispersion parameters the model has. */
public enum Dispersion {
  /** One for all clusters. */
  SHARED,
  /** One for each cluster. */
  PER_CLUSTER
}
