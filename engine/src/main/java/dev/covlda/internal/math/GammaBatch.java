package dev.covlda.internal.math;

import dev.covlda.internal.kernel.ArrayMath;

/**
 * Draws many gamma variates of scale 1 by rejection, with logarithms and exponentials taken over
 * whole arrays.
 *
 * <p>A proposal is accepted with chance exp(-cost), so when an exponential budget can pay its cost.
 * By lack of memory what is left is again exponential, and one budget lasts until a rejection.
 */
public final class GammaBatch {
  private static final int BATCH = 256;

  /** Entries sorted at once, so that the fewer kind still makes a fair batch. */
  private static final int SPAN = 1024;

  private final ArrayMath math;
  private final int[] zeros = new int[SPAN];
  private final int[] others = new int[SPAN];
  private final double[] d = new double[BATCH];
  private final double[] x = new double[BATCH];
  private final double[] v = new double[BATCH];
  private final double[] cost = new double[BATCH];

  public GammaBatch(ArrayMath math) {
    this.math = math;
  }

  /** Writes to {@code out[i]} a draw with shape {@code base + counts[i]}, for i in a range. */
  public void draw(
      RandomStream random, double base, int[] counts, int start, int end, double[] out) {
    int small = base < 1 ? 1 : 0;
    for (int from = start; from < end; from += SPAN) {
      int to = Math.min(end, from + SPAN);
      int belowOne = sort(counts, from, to, small);
      for (int done = 0; done < belowOne; ) {
        int size = proposeBelowOne(random, base, belowOne - done);
        done = acceptBelowOne(random, size, done, belowOne, out);
      }
      int rest = to - from - belowOne;
      for (int done = 0; done < rest; done += BATCH) {
        int size = Math.min(BATCH, rest - done);
        propose(random, base, counts, done, size);
        accept(random, done, size, out);
      }
    }
  }

  /** Lists the entries with a shape below 1 and the others, and returns how many are the first. */
  private int sort(int[] counts, int from, int to, int small) {
    int belowOne = 0;
    for (int at = from; at < to; at++) {
      zeros[belowOne] = at;
      others[at - from - belowOne] = at;
      belowOne += small & ((counts[at] - 1) >>> 31);
    }
    return belowOne;
  }

  /**
   * Proposes x = y / (1 - y) for y = u^(1/a). The gamma density over x's own is proportional to (1
   * + x)^(1 + a) exp(-x), which peaks at x = a. At least two thirds are accepted, and nearly all
   * for a small shape.
   *
   * @return how many were proposed: a few more than wanted, in whole vectors
   */
  private int proposeBelowOne(RandomStream random, double shape, int wanted) {
    int size = Math.min(BATCH, ((int) (wanted * (1 + 0.6 * shape)) + 8) & -8);
    random.uniforms().fill(x, size);
    math.log(x, x, size);
    double power = 1 / shape;
    for (int at = 0; at < size; at++) {
      x[at] *= power;
    }
    math.exp(x, x, size);
    for (int at = 0; at < size; at++) {
      v[at] = (Math.abs(1 - x[at]) + 1e-300) * (1 + shape);
    }
    math.log(v, cost, size);
    for (int at = 0; at < size; at++) {
      x[at] = x[at] * (1 + shape) / v[at];
      cost[at] = x[at] - shape + (1 + shape) * cost[at];
    }
    return size;
  }

  private int acceptBelowOne(RandomStream random, int size, int first, int end, double[] out) {
    int done = first;
    for (int at = 0; at < size && done < end; at++) {
      // An inner loop without a call keeps its values in registers.
      double budget = random.unitExponential();
      for (int stop = Math.min(size, at + end - done); at < stop && (budget -= cost[at]) > 0; ) {
        out[zeros[done++]] = x[at++];
      }
    }
    return done;
  }

  /** The proposal of Marsaglia and Tsang (2000), in their notation. */
  private void propose(RandomStream random, double base, int[] counts, int first, int size) {
    for (int at = 0; at < size; at++) {
      d[at] = counts[others[first + at]] + (base - 1.0 / 3);
      x[at] = random.normal();
    }
    for (int at = 0; at < size; at++) {
      double root = 1 + x[at] / Math.sqrt(9 * d[at]);
      // A root that is not positive becomes 0, whose logarithm is a cost that no budget pays.
      root = 0.5 * (root + Math.abs(root));
      v[at] = root * root * root + Double.MIN_NORMAL;
    }
    math.log(v, cost, size);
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
