package dev.covlda.internal.math;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Matches the clusters of two fits. */
public final class Assignment {
  /** Two compositions within this total variation are taken for the same cluster. */
  public static final double SAME_CLUSTER = 0.2;

  private Assignment() {}

  /** Returns whether each of the reference clusters that count has its like in {@code other}. */
  public static boolean findsAll(double[][] reference, double[][] other, IntPredicate counts) {
    int[] match = matchCompositions(reference, other);
    return IntStream.range(0, reference.length)
        .filter(counts)
        .allMatch(each -> totalVariation(reference[each], other[match[each]]) <= SAME_CLUSTER);
  }

  /**
   * Returns each reference cluster's match in {@code other}, with the least total variation
   * overall.
   *
   * @throws IllegalArgumentException if {@code other} has fewer clusters
   */
  public static int[] matchCompositions(double[][] reference, double[][] other) {
    int size = other.length;
    if (size < reference.length) {
      throw new IllegalArgumentException(
          "cannot match " + reference.length + " clusters to " + size);
    }
    double[][] cost = new double[reference.length][size];
    for (int from = 0; from < reference.length; from++) {
      for (int to = 0; to < size; to++) {
        cost[from][to] = totalVariation(reference[from], other[to]);
      }
    }
    return cheapest(cost, size);
  }

  /**
   * The Hungarian method by shortest augmenting paths (Jonker and Volgenant 1987). Each row in turn
   * enters at a spare last column, and prices keep every reduced cost at zero or more.
   */
  private static int[] cheapest(double[][] cost, int columns) {
    double[] rowPrice = new double[cost.length];
    double[] columnPrice = new double[columns + 1];
    int[] owner = new int[columns + 1];
    Arrays.fill(owner, -1);
    int[] previous = new int[columns];
    double[] slack = new double[columns];
    for (int row = 0; row < cost.length; row++) {
      boolean[] reached = new boolean[columns + 1];
      Arrays.fill(slack, Double.POSITIVE_INFINITY);
      owner[columns] = row;
      int at = columns;
      while (owner[at] >= 0) {
        reached[at] = true;
        int nearest = -1;
        for (int column = 0; column < columns; column++) {
          if (!reached[column]) {
            double reduced = cost[owner[at]][column] - rowPrice[owner[at]] - columnPrice[column];
            if (!(reduced >= slack[column])) {
              slack[column] = reduced;
              previous[column] = at;
            }
            nearest = nearest < 0 || slack[column] < slack[nearest] ? column : nearest;
          }
        }
        double step = slack[nearest];
        for (int column = 0; column <= columns; column++) {
          if (reached[column]) {
            rowPrice[owner[column]] += step;
            columnPrice[column] -= step;
          } else {
            slack[column] -= step;
          }
        }
        at = nearest;
      }
      for (; at < columns; at = previous[at]) {
        owner[at] = owner[previous[at]];
      }
    }
    int[] match = new int[cost.length];
    for (int column = 0; column < columns; column++) {
      if (owner[column] >= 0) {
        match[owner[column]] = column;
      }
    }
    return match;
  }

  /** Returns the total variation distance between two distributions. */
  public static double totalVariation(double[] first, double[] second) {
    double sum = 0;
    for (int at = 0; at < first.length; at++) {
      sum += Math.abs(first[at] - second[at]);
    }
    return sum / 2;
  }
}
