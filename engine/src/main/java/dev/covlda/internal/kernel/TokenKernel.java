package dev.covlda.internal.kernel;

/** For samplers whose weights change after every token. An instance belongs to one thread. */
public interface TokenKernel {
  /**
   * Draws a cluster with weights {@code rates[rateRow + k] * composition[row + k] * factors[k]}. It
   * is a valid one even when all weights are zero.
   */
  int draw(
      float[] rates, int rateRow, float[] composition, int row, float[] factors, float uniform);
}
