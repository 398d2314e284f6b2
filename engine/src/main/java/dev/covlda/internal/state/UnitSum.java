package dev.covlda.internal.state;

import java.io.Serializable;

/**
 * Some numbers for each cluster, summed over units. Threads or machines each take some rows of the
 * design, and their sums are added in a fixed order.
 */
public interface UnitSum extends Serializable {
  /** Returns how many numbers there are for each cluster. */
  int width();

  /** Adds what some rows give to the first {@link #width} sums. */
  void add(NegativeBinomial rows, int part, double[] sums);
}
