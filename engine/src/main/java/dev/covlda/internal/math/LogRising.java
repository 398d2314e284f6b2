package dev.covlda.internal.math;

import dev.covlda.internal.kernel.ArrayMath;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.apache.commons.numbers.gamma.LogGamma;

/** One thread's sums of log rising factorials over a {@link Histogram}. */
public final class LogRising {
  private static final int BATCH = Histogram.BINS;

  private final ArrayMath math;
  private final double[] logs = new double[BATCH];
  private final double[] weights = new double[BATCH];

  public LogRising(ArrayMath math) {
    this.math = math;
  }

  /** Returns the sum over all counts n of log Gamma(base + n) - log Gamma(base). */
  public double sum(Histogram counts, double base) {
    int terms = 0;
    long above = 0;
    for (int count = Histogram.BINS - 1; count > 0; count--) {
      above += counts.frequency(count);
      if (above > 0) {
        weights[terms] = (double) above;
        logs[terms++] = base + (count - 1);
      }
    }
    double sum = weightedLogs(terms);
    IntArrayList large = counts.large();
    for (int from = 0; from < large.size(); from += BATCH) {
      sum += stirling(large.elements(), from, Math.min(BATCH, large.size() - from), base);
    }
    return large.isEmpty()
        ? sum
        : sum + large.size() * (LogFactorial.HALF_LOG_TWO_PI - LogGamma.value(base));
  }

  /** Sums log Gamma without its constant. The series is exact to rounding for such large counts. */
  private double stirling(int[] counts, int from, int size, double base) {
    double sum = 0;
    for (int at = 0; at < size; at++) {
      double x = base + counts[from + at];
      double inverse = 1 / x;
      logs[at] = x;
      weights[at] = x - 0.5;
      sum += inverse * (1.0 / 12 - inverse * inverse * (1.0 / 360)) - x;
    }
    return sum + weightedLogs(size);
  }

  private double weightedLogs(int size) {
    math.log(logs, logs, size);
    return math.dot(weights, logs, size);
  }
}
