package dev.covlda.internal.math;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;

/** How often each count occurs: all that a dispersion or a concentration needs of a table. */
public final class Histogram implements Serializable {
  private static final long serialVersionUID = 1L;
  static final int BINS = 256;

  /** Zeros add nothing to a sum. Spread over spare bins, their increments need not queue. */
  private static final int SPARE_BINS = 8;

  private final long[] frequency = new long[BINS + SPARE_BINS];
  private final IntArrayList large = new IntArrayList();
  private boolean sorted;

  public void clear() {
    Arrays.fill(frequency, 0);
    large.clear();
  }

  public void add(int[] counts, int from, int to) {
    for (int at = from; at < to; at++) {
      int count = counts[at];
      if (count < BINS) {
        frequency[count | (((count - 1) >> 31) & (BINS + (at & (SPARE_BINS - 1))))]++;
      } else {
        large.add(count);
      }
    }
    sorted = false;
  }

  public void add(Histogram other) {
    for (int bin = 0; bin < BINS; bin++) {
      frequency[bin] += other.frequency[bin];
    }
    large.addElements(large.size(), other.large.elements(), 0, other.large.size());
    sorted = false;
  }

  /** Returns how often a count from 1 to just below {@link #BINS} occurs. */
  long frequency(int count) {
    return frequency[count];
  }

  /** Returns the counts from {@link #BINS} up. */
  IntArrayList large() {
    if (!sorted) {
      // Threads add in any order; a sum must not depend on it.
      Arrays.sort(large.elements(), 0, large.size());
      sorted = true;
    }
    return large;
  }
}
