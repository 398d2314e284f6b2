package dev.covlda.internal.math;

import dev.covlda.internal.kernel.ArrayMath;

/**
 * Draws many gamma variates of scale 1 by the method of Marsaglia and Tsang (2000), with the
 * logarithms and exponentials taken over whole arrays.
 *
 * <p>A shape below 1 is drawn as Gamma(shape + 1) times exp(-E / shape). The exponential E is what
 * the acceptance test left over, which by lack of memory is independent of the accepted value.
 */
public final class GammaBatch {
  private static final int BATCH = 256;

  private final ArrayMath math;
  private final double[] d = new double[BATCH];
  private final double[] boost = new double[BATCH];
  private final double[] x = new double[BATCH];
  private final double[] v = new double[BATCH];
  private final double[] logV = new double[BATCH];
  private final double[] slack = new double[BATCH];

  public GammaBatch(ArrayMath math) {
    this.math = math;
  }

  /** Writes to {@code out[i]} a draw with shape {@code base + counts[i]}, for i in a range. */
  public void draw(
      RandomStream random, double base, int[] counts, int start, int end, double[] out) {
    for (int from = start; from < end; from += BATCH) {
      int size = Math.min(BATCH, end - from);
      setShapes(base, counts, from, size);
      propose(random, size);
      test(size);
      for (int at = 0; at < size; at++) {
        if (slack[at] < 0) {
          redraw(random, at);
        }
      }
      if (base < 1) {
        applyBoost(size);
      }
      for (int at = 0; at < size; at++) {
        out[from + at] = d[at] * v[at];
      }
    }
  }

  private void setShapes(double base, int[] counts, int from, int size) {
    int small = base < 1 ? 1 : 0;
    double exponent = -1 / base;
    for (int at = 0; at < size; at++) {
      int count = counts[from + at];
      int boosted = small & ((count - 1) >>> 31);
      d[at] = (count + boosted) + (base - 1.0 / 3);
      boost[at] = boosted * exponent;
    }
  }

  private void propose(RandomStream random, int size) {
    for (int at = 0; at < size; at++) {
      x[at] = random.normal();
      slack[at] = random.unitExponential();
    }
  }

  /** Leaves a negative slack where the proposal is rejected. */
  private void test(int size) {
    for (int at = 0; at < size; at++) {
      double root = 1 + x[at] / Math.sqrt(9 * d[at]);
      // A root that is not positive becomes 0, whose logarithm below fails the test.
      root = 0.5 * (root + Math.abs(root));
      v[at] = root * root * root + Double.MIN_NORMAL;
    }
    math.log(v, logV, size);
    for (int at = 0; at < size; at++) {
      slack[at] += 0.5 * x[at] * x[at] + d[at] * (1 - v[at] + logV[at]);
    }
  }

  private void redraw(RandomStream random, int at) {
    double c = 1 / Math.sqrt(9 * d[at]);
    while (slack[at] < 0) {
      double normal = random.normal();
      double root = 1 + c * normal;
      if (root > 0) {
        v[at] = root * root * root;
        slack[at] =
            random.unitExponential()
                + 0.5 * normal * normal
                + d[at] * (1 - v[at] + Math.log(v[at]));
      }
    }
  }

  private void applyBoost(int size) {
    for (int at = 0; at < size; at++) {
      slack[at] *= boost[at];
    }
    math.exp(slack, slack, size);
    for (int at = 0; at < size; at++) {
      v[at] *= slack[at];
    }
  }
}
