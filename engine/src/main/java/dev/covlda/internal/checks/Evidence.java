package dev.covlda.internal.checks;

/** How large a misfit is, and how many standard errors. Either is NaN if nothing was compared. */
record Evidence(double size, double z) {
  /** For a check that is made once. A normal variate passes this once in 700 times. */
  static final double CLEAR = 3;

  /** For one that is made for each column and cluster, or has long tails: once in 30,000 times. */
  static final double VERY_CLEAR = 4;

  boolean above(double leastSize, double leastZ) {
    return size >= leastSize && z >= leastZ;
  }
}
