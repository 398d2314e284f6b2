package dev.covlda.internal.math;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;

/** How often each count occurs: all that a dispersion or a concentration needs of a table. */
public final class Histogram implements Serializable {
  private static final long serialVersionUID = 1L;
  static final int BINS = 256;

  private final long[] frequency = new long[BINS];
  private final IntArrayList large = new IntArrayList();
  private boolean sorted;

  public void clear() {
    Arrays.fill(frequency, 0);
    large.clear();
  }

  /** Zeros add nothing to a sum, and may be left out. */
  public void add(int count) {
    if (count < BINS) {
      frequency[count]++;
    } else {
      large.add(count);
      sorted = false;
    }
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
