package dev.covlda.internal.math;

import dev.covlda.internal.kernel.ArrayMath;
import java.util.Arrays;

/**
 * Draws many gamma variates of scale 1 by rejection, with logarithms and exponentials taken over
 * whole arrays.
 *
 * <p>A proposal is accepted with chance exp(-cost), so when an exponential budget can pay its cost.
 * By lack of memory what is left is again exponential, and one budget lasts until a rejection.
 */
public final class GammaBatch {
  private static final int BATCH = 256;

  /** Entries taken at once, so that the few with counts still make a fair batch. */
  private static final int SPAN = 4096;

  private final ArrayMath math;
  private final SmallGammaBatch small;
  private final NormalBatch normals;
  private final int[] others = new int[SPAN];
  private final double[] d = new double[BATCH];
  private final double[] x = new double[BATCH];
  private final double[] v = new double[BATCH];
  private final double[] cost = new double[BATCH];

  public GammaBatch(ArrayMath math) {
    this.math = math;
    small = new SmallGammaBatch(math);
    normals = new NormalBatch(math);
    Arrays.fill(v, 1);
  }

  /** Writes to {@code out[i]} a draw with shape {@code base + counts[i]}, for i in a range. */
  public void draw(
      RandomStream random, double base, int[] counts, int start, int end, double[] out) {
    for (int from = start; from < end; from += SPAN) {
      int to = Math.min(end, from + SPAN);
      int rest = to - from;
      if (base < 1) {
        // Drawing for all and then replacing some is faster than picking the zeros out.
        small.draw(random, base, from, to, out);
        rest = math.listPositive(counts, from, to, others);
      } else {
        for (int at = 0; at < rest; at++) {
          others[at] = from + at;
        }
      }
      for (int done = 0; done < rest; done += BATCH) {
        int size = Math.min(BATCH, rest - done);
        propose(random, base, counts, done, size);
        accept(random, done, size, out);
      }
    }
  }

  /** The proposal of Marsaglia and Tsang (2000), in their notation. */
  private void propose(RandomStream random, double base, int[] counts, int first, int size) {
    for (int at = 0; at < size; at++) {
      d[at] = counts[others[first + at]] + (base - 1.0 / 3);
    }
    normals.draw(random, x, size);
    for (int at = 0; at < size; at++) {
      double root = 1 + x[at] / Math.sqrt(9 * d[at]);
      // A root that is not positive becomes 0, whose logarithm is a cost that no budget pays.
      root = 0.5 * (root + Math.abs(root));
      v[at] = root * root * root + Double.MIN_NORMAL;
    }
    // What lies past the size is still positive.
    math.log(v, cost, ArrayMath.wholeVectors(size));
    for (int at = 0; at < size; at++) {
      cost[at] = d[at] * (v[at] - 1 - cost[at]) - 0.5 * x[at] * x[at];
    }
  }

  private void accept(RandomStream random, int first, int size, double[] out) {
    for (int at = 0; at < size; at++) {
      double budget = random.unitExponential();
      for (; at < size && (budget -= cost[at]) > 0; at++) {
        out[others[first + at]] = d[at] * v[at];
      }
      if (at < size) {
        out[others[first + at]] = redraw(random, d[at]);
      }
    }
  }

  private static double redraw(RandomStream random, double d) {
    double c = 1 / Math.sqrt(9 * d);
    while (true) {
      double x = random.normal();
      double root = 1 + c * x;
      double v = root * root * root;
      if (root > 0 && random.unitExponential() > d * (v - 1 - Math.log(v)) - 0.5 * x * x) {
        return d * v;
      }
    }
  }
}
