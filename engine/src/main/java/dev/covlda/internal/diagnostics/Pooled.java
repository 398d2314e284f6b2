package dev.covlda.internal.diagnostics;

import dev.covlda.Interval;
import org.apache.commons.statistics.descriptive.Quantile;

/** Draws taken together, whatever their chain. */
public final class Pooled {
  /** Hyndman and Fan's type 7, the default of R and NumPy. */
  private static final Quantile QUANTILE =
      Quantile.withDefaults().with(Quantile.EstimationMethod.HF7).withCopy(false);

  private Pooled() {}

  /** Returns chains of equal length end to end, in a new array. */
  public static double[] values(double[][] chains) {
    int length = chains[0].length;
    double[] values = new double[Math.multiplyExact(chains.length, length)];
    for (int chain = 0; chain < chains.length; chain++) {
      System.arraycopy(chains[chain], 0, values, chain * length, length);
    }
    return values;
  }

  /** Returns quantiles, and reorders the values. */
  public static double[] quantiles(double[] values, double... probabilities) {
    return QUANTILE.evaluate(values, probabilities);
  }

  /** Returns the equal-tailed interval, and reorders the values. */
  public static Interval interval(double[] values, double level) {
    double tail = (1 - checkLevel(level)) / 2;
    double[] ends = quantiles(values, tail, 1 - tail);
    return new Interval(ends[0], ends[1]);
  }

  /**
   * Returns the level.
   *
   * @throws IllegalArgumentException unless it is above 0 and below 1
   */
  public static double checkLevel(double level) {
    if (!(level > 0 && level < 1)) {
      throw new IllegalArgumentException(
          "level must be above 0 and below 1, such as 0.95, not " + level);
    }
    return level;
  }
}
