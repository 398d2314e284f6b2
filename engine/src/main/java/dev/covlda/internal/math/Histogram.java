package dev.covlda.internal.math;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.numbers.gamma.LogGamma;

/** How often each count occurs: all that a dispersion or a concentration needs of a table. */
public final class Histogram implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BINS = 256;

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

  /** Returns the sum over all counts n of log Gamma(base + n) - log Gamma(base). */
  public double logRising(double base) {
    if (!sorted) {
      // Threads add in any order; the sum must not depend on it.
      Arrays.sort(large.elements(), 0, large.size());
      sorted = true;
    }
    double sum = -large.size() * LogGamma.value(base);
    for (int at = 0; at < large.size(); at++) {
      sum += stirling(base + large.getInt(at));
    }
    long atLeast = 0;
    for (int count = BINS - 1; count > 0; count--) {
      atLeast += frequency[count];
      if (atLeast > 0) {
        sum += atLeast * Math.log(base + (count - 1));
      }
    }
    return sum;
  }

  /** Log Gamma, exact to rounding from {@link #BINS} up. */
  private static double stirling(double x) {
    double inverse = 1 / x;
    return (x - 0.5) * Math.log(x)
        - x
        + 0.5 * Math.log(2 * Math.PI)
        + inverse * (1.0 / 12 - inverse * inverse / 360);
  }
}
