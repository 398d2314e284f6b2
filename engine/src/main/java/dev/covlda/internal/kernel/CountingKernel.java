package dev.covlda.internal.kernel;

/**
 * Also counts, for all clusters at once, the tokens whose uniforms fall below the cluster's running
 * sum. No token's cluster is ever found: {@link #drain} takes differences, once at the end.
 */
public interface CountingKernel extends SearchKernel {
  /** The size of the integer uniforms, which a float's mantissa can tell apart. */
  int UNIFORM_BITS = 23;

  /** Stands in for a uniform to make a cell's number of them even. It falls in no cluster. */
  int NO_TOKEN = 1 << UNIFORM_BITS;

  /**
   * Adds the tokens of a range of cells to two tables, whose rows are as long as those of the
   * rates.
   *
   * @param uniform a positive, even number of values for each cell in turn
   * @param uniformEnd where each cell's values end
   */
  void addCrowds(int from, int to, int[] uniform, int[] uniformEnd, int[] byUnit, int[] byCategory);

  /**
   * Adds the tokens in some rows of a table to {@code out[row * clusters + cluster]}, and clears
   * them. Any thread may call it.
   */
  void drain(int[] table, int fromRow, int toRow, int[] out);
}
