package dev.covlda.internal.predict;

import dev.covlda.Interval;
import dev.covlda.internal.diagnostics.Pooled;

/** A posterior mean and its equal-tailed credible interval. */
public record Band(double mean, double lower, double upper) {
  public static Band of(double[] draws, double level) {
    Interval interval = Pooled.interval(draws.clone(), level);
    return new Band(average(draws), interval.lower(), interval.upper());
  }

  static double average(double[] draws) {
    double sum = 0;
    for (double draw : draws) {
      sum += draw;
    }
    return sum / draws.length;
  }

  /** Takes a band of logarithms back to their own scale, where its mean is a geometric one. */
  public Band exp() {
    return new Band(StrictMath.exp(mean), StrictMath.exp(lower), StrictMath.exp(upper));
  }
}
