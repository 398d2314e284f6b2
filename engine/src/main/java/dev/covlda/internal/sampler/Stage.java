package dev.covlda.internal.sampler;

/** What an iteration is for. Only the last three leave the posterior invariant. */
public enum Stage {
  /** Lets clusters form: beta follows its mode, and the dispersion and concentration stay put. */
  SETTLE,
  /** Samples, and tunes the moves. */
  ADAPT,
  /** Samples between kept draws. */
  SKIP,
  /** Samples, and computes the log-likelihood. */
  SCORE,
  /** Samples, computes the log-likelihood and adds to the units' means. */
  KEEP;

  boolean tunes() {
    return this == SETTLE || this == ADAPT;
  }

  boolean scores() {
    return this == SCORE || this == KEEP;
  }
}
