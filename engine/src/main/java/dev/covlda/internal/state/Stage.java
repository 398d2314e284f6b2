package dev.covlda.internal.state;

/** What an iteration is for. Only the last three leave the posterior invariant. */
public enum Stage {
  /** Lets clusters form: beta follows its mode, and the dispersion and concentration stay put. */
  SETTLE,
  /** Samples, tunes the moves, and lets beta catch up with a distant mode. */
  ADAPT,
  /** Samples between kept draws. */
  SKIP,
  /** Samples, and computes the log-likelihood. */
  SCORE,
  /** Samples, computes the log-likelihood and adds to the units' means. */
  KEEP;

  public boolean tunes() {
    return this == SETTLE || this == ADAPT;
  }

  public boolean scores() {
    return this == SCORE || this == KEEP;
  }
}
