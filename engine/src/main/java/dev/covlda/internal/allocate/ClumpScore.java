package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.CellKernel;

/**
 * One thread's part of the log-likelihood under clumps. The allocation adds log mu for each clump;
 * this adds what turns that into each cell's negative binomial, but for terms of the category.
 */
final class ClumpScore {
  /** From here Stirling's series is exact to about 1e-10. */
  private static final int SMALL = 8;

  private final ArrayMath math;
  private final double[] logs = new double[4 * CellKernel.CAPACITY];
  private final double[] weights = new double[logs.length];
  private int terms;

  ClumpScore(ArrayMath math) {
    this.math = math;
  }

  /** Sums log((r + 1) ... (r + w - 1)) - (clumps - 1) log mu over some cells. */
  double of(int[] tokens, int[] clumps, int first, int cells, double[] r, double[] expected) {
    double sum = 0;
    terms = 0;
    for (int cell = 0; cell < cells; cell++) {
      int count = tokens[first + cell];
      double product = 1;
      for (int token = Math.min(count, SMALL) - 1; token > 0; token--) {
        product *= r[cell] + token;
      }
      add(1, product);
      add(1 - clumps[first + cell], expected[cell]);
      if (count > SMALL) {
        sum += logGamma(1, r[cell] + count) + logGamma(-1, r[cell] + SMALL);
      }
    }
    math.log(logs, logs, terms);
    return sum + math.dot(weights, logs, terms);
  }

  private void add(double weight, double argument) {
    weights[terms] = weight;
    logs[terms++] = argument;
  }

  /** Queues the term with a logarithm, and returns the rest but for the constant. */
  private double logGamma(int sign, double x) {
    add(sign * (x - 0.5), x);
    double inverse = 1 / x;
    double square = inverse * inverse;
    return sign * (inverse * (1.0 / 12 - square * (1.0 / 360 - square * (1.0 / 1260))) - x);
  }
}
