package dev.covlda.internal.checks;

/** How large a misfit is, and how many standard errors. Either is NaN if nothing was compared. */
record Evidence(double size, double z) {
  /** A normal variate passes this once in 30,000 times, which leaves room for many checks. */
  private static final double LEAST_Z = 4;

  boolean above(double least) {
    return size >= least && z >= LEAST_Z;
  }

  boolean below(double most) {
    return size <= most && z <= -LEAST_Z;
  }
}
