package dev.covlda.internal.checks;

import java.util.Optional;

/**
 * The variance of cells over that of a Poisson. Only cells above zero are read, each against a
 * Poisson that is known not to be zero, so the cost follows the size of a sparse table.
 */
final class CellSpread {
  private static final double MOST_RATIO = 1.5;

  /** Caps a cell's weighted square, so that a few wild cells neither raise nor hide a warning. */
  private static final double MOST_SQUARE = 25;

  private double observed;
  private double expected;
  private double squaredExcess;
  private int draws;

  void add(int count, double mean) {
    double positiveMean = -mean / StrictMath.expm1(-mean);
    double variance = Math.max(0, positiveMean * (1 + mean - positiveMean));
    // Without the 1, the rarest categories would outweigh all others.
    double weight = 1 / (variance + 1);
    double square = Math.min(MOST_SQUARE, weight * (count - positiveMean) * (count - positiveMean));
    observed += square;
    expected += weight * variance;
    squaredExcess += (square - weight * variance) * (square - weight * variance);
  }

  void endDraw() {
    draws++;
  }

  /** Returns the ratio if it is too high. Draws share the data, so they count as one. */
  Optional<Evidence> excess() {
    double z = (observed - expected) / Math.sqrt(draws * squaredExcess);
    return Optional.of(new Evidence(observed / expected, z))
        .filter(each -> each.above(MOST_RATIO, Evidence.VERY_CLEAR));
  }
}
