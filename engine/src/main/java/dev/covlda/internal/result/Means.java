package dev.covlda.internal.result;

/**
 * Posterior means of the large parameters, over every kept draw.
 *
 * @param composition phi, {@code [cluster][category]}
 * @param abundance n, {@code [unit * clusters + cluster]}
 * @param rateShare g / sum g, laid out as {@code abundance}; the held-out score uses it, and it
 *     stands for the proportions of an empty unit
 */
public record Means(double[][] composition, float[] abundance, float[] rateShare) {
  /** Returns theta for a unit that holds {@code unitTotal} tokens. */
  public double proportion(int unit, int cluster, int unitTotal) {
    int index = unit * composition.length + cluster;
    return unitTotal == 0 ? rateShare[index] : abundance[index] / (double) unitTotal;
  }
}
