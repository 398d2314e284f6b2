package dev.covlda.internal.kernel;

/**
 * The gradient of {@link GradientKernel} as products of whole matrices, zeros included, which is
 * faster where cells are many. It takes units in groups. An instance belongs to one thread.
 */
public interface DenseGradientKernel {
  /** The units in a group. */
  int UNITS = 4;

  /** Returns the length of a group's counts and totals, padding included. */
  int groupLength();

  /** Returns the place in those of one of the group's units and a category. */
  int place(int unit, int category);

  /** Takes the compositions, and clears their gradient. */
  void begin(float[] composition);

  /**
   * Writes a group's total weights, all positive, and adds to both gradients.
   *
   * @param rateRow the offset of each unit's rates; a unit without counts may repeat another's
   */
  void accumulate(
      float[] counts, int[] rateRow, float[] rates, float[] rateGradient, float[] totals);

  /** Writes the compositions' gradient. */
  void finish(float[] compositionGradient);
}
