package dev.covlda.internal.kernel;

/** Finds each token's cluster by a search in its cell's running sums. */
public interface SearchKernel extends CellKernel {
  /** The most tokens in one call of {@link #choose}. */
  int MAX_TOKENS = 512;

  /**
   * Writes a cluster for each token. The arrays must have room for a whole number of vectors.
   *
   * @param cell each token's cell
   * @param uniform a number in [0, 1) for each token
   */
  void choose(int[] cell, float[] uniform, int tokens, int[] cluster);
}
