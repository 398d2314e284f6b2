package dev.covlda.internal.checks;

import java.util.Optional;

/**
 * Whether a unit's clusters rise and fall together: the sd of the sum of their residuals, over what
 * it would be if they were independent. A fit can mimic the spread of uneven totals with a small
 * dispersion, but it cannot hide this.
 */
final class SharedRise {
  private static final double LEAST_CORRELATION = 0.1;

  private final int clusters;
  private double squares;
  private double products;
  private double squaredProducts;
  private int draws;

  SharedRise(int clusters) {
    this.clusters = clusters;
  }

  /** Adds one draw's centred ranks, {@code [cluster][unit]}. */
  void add(double[][] ranks) {
    for (int unit = 0; unit < ranks[0].length; unit++) {
      double sum = 0;
      double own = 0;
      for (double[] cluster : ranks) {
        sum += cluster[unit];
        own += cluster[unit] * cluster[unit];
      }
      double crossed = sum * sum - own;
      squares += own;
      products += crossed;
      squaredProducts += crossed * crossed;
    }
    draws++;
  }

  /** Returns the ratio if it is too high. Draws share the data, so they count as one. */
  Optional<Evidence> excess() {
    double z = products / Math.sqrt(draws * squaredProducts);
    double most = Math.sqrt(1 + (clusters - 1) * LEAST_CORRELATION);
    return Optional.of(new Evidence(Math.sqrt(1 + products / squares), z))
        .filter(ratio -> ratio.above(most, Evidence.CLEAR));
  }
}
