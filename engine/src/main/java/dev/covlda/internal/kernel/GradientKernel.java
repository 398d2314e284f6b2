package dev.covlda.internal.kernel;

/**
 * The gradient of the sum over cells of {@code count * log(rates[unit] . composition[category])}.
 * Tables are laid out as for {@link CellKernel}. An instance belongs to one thread.
 *
 * <p>The sum treats both tables alike. Cells come in runs that share a row of the one that is
 * called held, so that this row and its gradient can stay in registers.
 */
public interface GradientKernel {
  /** The most cells in one call. */
  int CAPACITY = 256;

  /**
   * Runs of cells, none of them empty.
   *
   * @param heldRow the offset of each run's row
   * @param end the cell after each run
   * @param otherRow the offset of each cell's row in the other table
   */
  record Runs(int[] heldRow, int[] end, int[] otherRow, float[] count) {}

  /** Writes the total weights of at most {@link #CAPACITY} cells, and adds to both gradients. */
  void accumulate(
      Runs runs,
      float[] held,
      float[] other,
      float[] heldGradient,
      float[] otherGradient,
      float[] totals);
}
