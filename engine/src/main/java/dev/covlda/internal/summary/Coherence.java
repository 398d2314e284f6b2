package dev.covlda.internal.summary;

import dev.covlda.Counts;
import java.util.Arrays;
import java.util.BitSet;

/** Probabilistic coherence: how much a cluster's top categories occur in the same units. */
public final class Coherence {
  public static final int TOP_CATEGORIES = 5;

  private Coherence() {}

  /** Returns each cluster's coherence. The composition is {@code [cluster][category]}. */
  public static double[] of(Counts counts, double[][] composition) {
    return of(counts, composition, TOP_CATEGORIES);
  }

  /**
   * Returns each cluster's mean of P(j | i) - P(j) over the pairs of its top categories in which i
   * ranks above j. A pair whose i is in no unit is skipped, and a cluster without pairs scores 0.
   */
  public static double[] of(Counts counts, double[][] composition, int topCategories) {
    int[][] top =
        Arrays.stream(composition)
            .map(weights -> Categories.top(weights, topCategories))
            .toArray(int[][]::new);
    BitSet[] holders = new BitSet[counts.categories()];
    Arrays.stream(top)
        .flatMapToInt(Arrays::stream)
        .forEach(category -> holders[category] = new BitSet());
    for (int unit = 0; unit < counts.units(); unit++) {
      for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
        BitSet units = holders[counts.category(cell)];
        if (units != null) {
          units.set(unit);
        }
      }
    }
    return Arrays.stream(top).mapToDouble(best -> score(best, holders, counts.units())).toArray();
  }

  private static double score(int[] top, BitSet[] holders, int units) {
    double sum = 0;
    int pairs = 0;
    for (int i = 0; i < top.length; i++) {
      double withFirst = holders[top[i]].cardinality();
      for (int j = i + 1; j < top.length && withFirst > 0; j++) {
        BitSet both = (BitSet) holders[top[j]].clone();
        double withSecond = both.cardinality();
        both.and(holders[top[i]]);
        sum += both.cardinality() / withFirst - withSecond / units;
        pairs++;
      }
    }
    return pairs == 0 ? 0 : sum / pairs;
  }
}
