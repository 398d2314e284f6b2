package dev.covlda.internal.run;

import dev.covlda.internal.store.Section;
import java.util.Arrays;

/** The running means of a chain's compositions and cluster sizes. */
public final class CompositionMean {
  private final double[] sums;
  private final double[] totals;

  public CompositionMean(int clusters, int categories) {
    sums = new double[clusters * categories];
    totals = new double[clusters];
  }

  void add(Chain chain) {
    chain.addCompositionTo(sums, totals);
  }

  /** Returns the mean as [cluster][category]. */
  public double[][] composition() {
    int clusters = totals.length;
    double[][] composition = new double[clusters][sums.length / clusters];
    for (int cluster = 0; cluster < clusters; cluster++) {
      int column = cluster;
      Arrays.setAll(composition[cluster], category -> sums[category * clusters + column]);
      normalise(composition[cluster]);
    }
    return composition;
  }

  public double[] shares() {
    return normalise(totals.clone());
  }

  /** Scales the values, in place, to sum to 1. */
  public static double[] normalise(double[] values) {
    double sum = Arrays.stream(values).sum();
    Arrays.setAll(values, index -> values[index] / sum);
    return values;
  }

  /** Returns a composition as [cluster * categories + category]. */
  static float[] flatten(double[][] composition) {
    int categories = composition[0].length;
    float[] flat = new float[composition.length * categories];
    for (int at = 0; at < flat.length; at++) {
      flat[at] = (float) composition[at / categories][at % categories];
    }
    return flat;
  }

  public Section section() {
    return Section.ofArrays("composition-mean", sums, totals);
  }
}
