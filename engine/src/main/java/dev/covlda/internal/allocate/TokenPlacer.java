package dev.covlda.internal.allocate;

import dev.covlda.internal.layout.CellList;
import dev.covlda.internal.math.RandomStream;

/** One thread's way to give each token of a cell its own uniform, and so a cluster. */
interface TokenPlacer {

  /** Returns the largest count that it splits faster than the next way does. */
  int mostTokens();

  /** Counts the tokens of the cells last weighed, which begin at {@code from}. */
  void place(CellList list, int from, int cells, RandomStream random);

  /** Completes the abundances of a block. */
  default void flushUnits(int units) {}

  /** Completes the counts of a range of categories. Ranges may be flushed side by side. */
  default void flushCategories(int from, int to) {}
}
