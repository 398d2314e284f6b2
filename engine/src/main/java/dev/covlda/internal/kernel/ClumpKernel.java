package dev.covlda.internal.kernel;

/** Counts the successes of trials whose chances are r / (r + i), for i = 1, 2 and so on. */
public interface ClumpKernel {
  /** How far past the last trial it may read uniforms. */
  int PADDING = 16;

  /**
   * Adds the successes of the cells in a range, which use the uniforms in turn.
   *
   * @param first the i of each cell's first trial
   */
  void addSuccesses(
      float[] r, int[] trials, int from, int to, float first, float[] uniform, int[] successes);
}
