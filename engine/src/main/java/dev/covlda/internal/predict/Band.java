package dev.covlda.internal.predict;

import dev.covlda.Interval;
import dev.covlda.internal.diagnostics.Pooled;

/** A posterior mean and its equal-tailed credible interval. */
public record Band(double mean, double lower, double upper) {
  public static Band of(double[] draws, double level) {
    double sum = 0;
    for (double draw : draws) {
      sum += draw;
    }
    Interval interval = Pooled.interval(draws.clone(), level);
    return new Band(sum / draws.length, interval.lower(), interval.upper());
  }

  /** Takes a band of logarithms back to their own scale, where its mean is a geometric one. */
  public Band exp() {
    return new Band(StrictMath.exp(mean), StrictMath.exp(lower), StrictMath.exp(upper));
  }
}
