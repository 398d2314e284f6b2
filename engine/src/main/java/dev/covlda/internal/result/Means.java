package dev.covlda.internal.result;

import java.util.Arrays;

/**
 * Posterior means of the large parameters, over every kept draw.
 *
 * @param composition phi, {@code [cluster][category]}
 * @param abundance n, {@code [unit * clusters + cluster]}
 * @param rateShare g / sum g, with g in tokens, laid out as {@code abundance}; the held-out score
 *     uses it, and it stands for the proportions of an empty unit
 */
public record Means(double[][] composition, float[] abundance, float[] rateShare) {
  private static final int SIZE_DRAWS = 200;

  /** Returns a unit's abundances, by cluster. */
  public double[] abundanceOf(int unit) {
    double[] values = new double[composition.length];
    Arrays.setAll(values, cluster -> abundance[unit * values.length + cluster]);
    return values;
  }

  /** Returns a unit's proportions, by cluster. */
  public double[] proportionsOf(int unit, int unitTotal) {
    double[] values = new double[composition.length];
    Arrays.setAll(values, cluster -> proportion(unit, cluster, unitTotal));
    return values;
  }

  /** Returns theta for a unit that holds {@code unitTotal} tokens. */
  public double proportion(int unit, int cluster, int unitTotal) {
    int index = unit * composition.length + cluster;
    return unitTotal == 0 ? rateShare[index] : abundance[index] / (double) unitTotal;
  }

  /**
   * The sampler's rates count clumps, if there are any. This turns their shares into shares of
   * tokens, in place, so that they go with the compositions.
   */
  public void weighByClumpSize(Draws all) {
    if (!all.layout().has(ExtendedVariables.CLUMP_SIZE)) {
      return;
    }
    int first = all.layout().first(ExtendedVariables.CLUMP_SIZE);
    double[] sizes =
        Arrays.stream(
                ThinnedDraws.atMost(all, SIZE_DRAWS).columns(first, first + composition.length))
            .mapToDouble(chains -> Arrays.stream(chains).flatMapToDouble(Arrays::stream).sum())
            .toArray();
    for (int start = 0; start < rateShare.length; start += sizes.length) {
      double sum = 0;
      for (int cluster = 0; cluster < sizes.length; cluster++) {
        sum += rateShare[start + cluster] * sizes[cluster];
      }
      for (int cluster = 0; cluster < sizes.length; cluster++) {
        rateShare[start + cluster] *= (float) (sizes[cluster] / sum);
      }
    }
  }
}
