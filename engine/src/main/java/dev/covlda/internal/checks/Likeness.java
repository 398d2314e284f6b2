package dev.covlda.internal.checks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The correlation between the residuals of paired units. */
final class Likeness {
  private static final double LEAST_CORRELATION = 0.1;

  private final int[] units;

  /** By residual, then by place among the units: centred ranks, summed over draws. */
  private final double[][] scores;

  /** Takes the units, in ascending order, and the number of residuals that each has. */
  Likeness(int[] units, int residuals) {
    this.units = units;
    scores = new double[residuals][units.length];
  }

  /** Adds one draw's centred ranks, {@code [residual][place among the units]}. */
  void add(double[][] ranks) {
    for (int index = 0; index < scores.length; index++) {
      for (int at = 0; at < units.length; at++) {
        scores[index][at] += ranks[index][at];
      }
    }
  }

  /**
   * Returns the correlation over all clusters if it is too high, or else the highest of one cluster
   * that is. Products of independent residuals are uncorrelated, so their squares add up to the
   * variance of their sum.
   */
  Optional<Evidence> excess(List<Pairs.Pair> pairs) {
    int all = scores.length;
    double[] products = new double[all + 1];
    double[] squaredProducts = new double[all + 1];
    double[] squares = new double[all + 1];
    for (Pairs.Pair pair : pairs) {
      int one = Arrays.binarySearch(units, pair.one());
      int other = Arrays.binarySearch(units, pair.other());
      double together = 0;
      for (int index = 0; index < all; index++) {
        double[] own = scores[index];
        double product = own[one] * own[other];
        products[index] += product;
        squaredProducts[index] += product * product;
        squares[index] += (own[one] * own[one] + own[other] * own[other]) / 2;
        together += product;
      }
      products[all] += together;
      squaredProducts[all] += together * together;
    }
    squares[all] = Arrays.stream(squares).sum();
    List<Evidence> found =
        IntStream.rangeClosed(0, all)
            .mapToObj(
                at ->
                    new Evidence(
                        products[at] / squares[at], products[at] / Math.sqrt(squaredProducts[at])))
            .toList();
    return found.get(all).above(LEAST_CORRELATION, Evidence.VERY_CLEAR)
        ? Optional.of(found.get(all))
        : found.stream()
            .filter(each -> each.above(LEAST_CORRELATION, Evidence.VERY_CLEAR))
            .max(Comparator.comparingDouble(Evidence::size));
  }
}
