package dev.covlda.internal.math;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** Pearson's test, for the statistical tests of every package. */
public final class GoodnessOfFit {
  /** The false-failure rate of one comparison. The suite makes a few hundred. */
  public static final double LEVEL = 1e-6;

  private GoodnessOfFit() {}

  /** Returns the p-value of counts against weights, pooling bins until each expects 20. */
  public static double chance(long[] observed, double[] weights) {
    double total = Arrays.stream(observed).sum();
    double scale = total / Arrays.stream(weights).sum();
    double statistic = 0;
    double expected = 0;
    double seen = 0;
    double left = total;
    int bins = 0;
    for (int bin = 0; bin < weights.length; bin++) {
      expected += scale * weights[bin];
      left -= scale * weights[bin];
      seen += observed[bin];
      if ((expected >= 20 && left >= 20) || bin == weights.length - 1) {
        statistic += (seen - expected) * (seen - expected) / expected;
        bins++;
        expected = 0;
        seen = 0;
      }
    }
    return ChiSquaredDistribution.of(bins - 1).survivalProbability(statistic);
  }
}
