package dev.covlda.internal.kernel;

/**
 * The gradient of the sum over cells of {@code count * log(rates[unit] . composition[category])}.
 * Tables are laid out as for {@link CellKernel}. An instance belongs to one thread.
 */
public interface GradientKernel {
  /** The most cells in one call. */
  int CAPACITY = 256;

  /**
   * Cells, each with the offsets of its two rows. Neighbours should share neither, or each sum must
   * wait for the one before.
   */
  record Cells(int[] rateRow, int[] compositionRow, float[] count) {}

  /** Writes the total weights of at most {@link #CAPACITY} cells, and adds to both gradients. */
  void accumulate(
      Cells cells,
      float[] rates,
      float[] composition,
      float[] rateGradient,
      float[] compositionGradient,
      float[] totals);
}
