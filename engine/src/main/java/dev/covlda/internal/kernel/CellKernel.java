package dev.covlda.internal.kernel;

/**
 * Draws clusters with weights {@code rates[unit][k] * composition[category][k]}.
 *
 * <p>Both tables have rows of {@link Kernels#stride} floats. Every draw is a valid cluster, even
 * when all weights are zero. An instance holds scratch space and belongs to one thread.
 */
public interface CellKernel {
  /** The least rate or composition: the product of two is still a normal float. */
  float FLOOR = 1e-18f;

  /** The most tokens in one call of {@link #draw}. */
  int MAX_TOKENS = 512;

  /** Returns the most cells in one call of {@link #weigh}. */
  int capacity();

  /** Weighs {@code cells} cells starting at {@code from}, and writes each one's total weight. */
  void weigh(
      float[] rates,
      float[] composition,
      char[] unit,
      int[] category,
      int from,
      int cells,
      double[] totals);

  /**
   * Draws a cluster for each token.
   *
   * @param cell each token's cell, counted from the first one last weighed
   * @param uniform a number in [0, 1) for each token
   */
  void draw(int[] cell, float[] uniform, int tokens, int[] cluster);

  /**
   * Weighs and draws one token, for samplers whose weights change after every token.
   *
   * @param factors a third factor of each cluster's weight
   */
  int drawOne(
      float[] rates,
      int rateRow,
      float[] composition,
      int compositionRow,
      float[] factors,
      float uniform);

  /** Writes how many of the values lie below each cluster's threshold. All are non-negative. */
  void countBelow(int[] thresholds, int[] values, int length, int[] out);

  /** Returns the largest count that {@link #draw} splits faster than {@link #countBelow} does. */
  int mostDrawn();

  /** Returns the largest count that {@link #countBelow} splits faster than binomial draws do. */
  int mostCounted();
}
