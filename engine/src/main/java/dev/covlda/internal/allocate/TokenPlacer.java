package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.layout.CellList;
import dev.covlda.internal.math.RandomStream;

/** One thread's way to give each token of a cell its own uniform, and so a cluster. */
interface TokenPlacer {
  /** Returns the kernel that weighs the cells before {@link #place}, and reads its tables after. */
  CellKernel kernel();

  /** Returns the largest count that it splits faster than binomial draws do. */
  int mostTokens();

  /** Adds the tokens of the cells last weighed, which begin at {@code from}, to both tables. */
  void place(
      CellList list, int from, int cells, RandomStream random, int[] byUnit, int[] byCategory);
}
