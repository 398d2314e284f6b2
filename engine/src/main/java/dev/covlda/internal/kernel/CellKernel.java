package dev.covlda.internal.kernel;

/**
 * Weighs a batch of cells by {@code rates[unit][k] * composition[category][k]}.
 *
 * <p>Both tables have rows of {@link Kernels#stride} entries. An instance holds scratch space and
 * belongs to one thread.
 */
public interface CellKernel {
  /** The least rate or composition: the product of two is still a normal float. */
  float FLOOR = 1e-18f;

  /** The most cells in a batch. */
  int CAPACITY = 128;

  /** Weighs {@code cells} cells starting at {@code from}. Later calls count cells from there. */
  void weigh(float[] rates, float[] composition, char[] unit, int[] category, int from, int cells);

  /** Returns a live view of the total weights. */
  Totals totals();

  /** Each cell's total weight, in the kernel's own scratch space. */
  final class Totals {
    private final float[] values;
    private final int first;
    private final int step;

    Totals(float[] values, int first, int step) {
      this.values = values;
      this.first = first;
      this.step = step;
    }

    public double of(int cell) {
      return values[first + cell * step];
    }
  }
}
