package dev.covlda.internal.summary;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;

/** The categories that describe a cluster. Ties go to the earlier category. */
public final class Categories {
  private static final double RELEVANT_RATIO = 2;

  private Categories() {}

  /** Returns the categories of largest weight, largest first. */
  public static int[] top(double[] weights, int limit) {
    double[] sorted = weights.clone();
    Arrays.sort(sorted);
    int least = Math.max(0, sorted.length - Math.max(1, limit));
    return ranked(
        IntStream.range(0, weights.length)
            .filter(category -> Double.compare(weights[category], sorted[least]) >= 0)
            .toArray(),
        weights,
        limit);
  }

  /**
   * Returns the categories at least twice as likely in this cluster as in any other, by decreasing
   * ratio. A category that was never counted is left out, since only the prior speaks for it.
   */
  public static int[] relevant(
      Set<Integer> unused, double[][] composition, int cluster, int limit) {
    if (composition.length == 1) {
      return new int[0];
    }
    double[] ratios = new double[composition[cluster].length];
    Arrays.setAll(
        ratios,
        category ->
            leads(composition, cluster, category) ? ratio(composition, cluster, category) : 0);
    int[] relevant =
        IntStream.range(0, ratios.length)
            .filter(category -> ratios[category] >= RELEVANT_RATIO)
            .filter(category -> !unused.contains(category))
            .toArray();
    return ranked(relevant, ratios, limit);
  }

  /** Returns a category's weight in a cluster over its largest weight in any other. */
  public static double ratio(double[][] composition, int cluster, int category) {
    double rival = 0;
    for (int other = 0; other < composition.length; other++) {
      if (other != cluster) {
        rival = Math.max(rival, composition[other][category]);
      }
    }
    return composition[cluster][category] / rival;
  }

  /** It usually meets a heavier cluster at once, which matters where there are hundreds. */
  private static boolean leads(double[][] composition, int cluster, int category) {
    for (double[] other : composition) {
      if (other[category] > composition[cluster][category]) {
        return false;
      }
    }
    return true;
  }

  private static int[] ranked(int[] categories, double[] weights, int limit) {
    IntArrays.stableSort(categories, (a, b) -> Double.compare(weights[b], weights[a]));
    return Arrays.copyOf(categories, Math.min(limit, categories.length));
  }
}
