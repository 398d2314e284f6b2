package dev.covlda.internal.math;

import dev.covlda.internal.kernel.ArrayMath;

/**
 * Draws many gamma variates of one shape a below 1. It proposes x = y / (1 - y) for y = u^(1/a).
 * The gamma density over x's own is proportional to (1 + x)^(1 + a) exp(-x), which peaks at x = a.
 * At least two thirds are accepted, and nearly all for a small shape.
 */
final class SmallGammaBatch {
  private static final int BATCH = 512;

  /** Marks a rejected proposal. */
  private static final double REJECTED = -1;

  private final ArrayMath math;
  private final double[] x = new double[BATCH];
  private final double[] level = new double[BATCH];
  private final double[] margin = new double[BATCH];
  private final double[] levelLogs = new double[BATCH];
  private final int[] doubtful = new int[BATCH];

  SmallGammaBatch(ArrayMath math) {
    this.math = math;
  }

  /** Fills a range. Accepted proposals from the end of a batch take the places of rejected ones. */
  void draw(RandomStream random, double shape, int from, int to, double[] out) {
    for (int done = from; done < to; ) {
      int size =
          Math.min(BATCH, ArrayMath.wholeVectors((int) ((to - done) * (1 + 0.6 * shape)) + 5));
      propose(random, shape, size);
      int rejected = judge(shape, math.listNegative(margin, size, doubtful));
      int accepted = size - rejected;
      for (int hole = 0, spare = accepted; hole < rejected; hole++) {
        if (doubtful[hole] < accepted) {
          while (x[spare] == REJECTED) {
            spare++;
          }
          x[doubtful[hole]] = x[spare++];
        }
      }
      int taken = Math.min(accepted, to - done);
      System.arraycopy(x, 0, out, done, taken);
      done += taken;
    }
  }

  /**
   * The chance of rejection is at most (x - a)^2 / (2 + x), so a level above that leaves a positive
   * margin, and needs no logarithm.
   */
  private void propose(RandomStream random, double shape, int size) {
    random.uniforms().fill(x, size);
    random.uniforms().fill(level, size);
    math.log(x, x, size);
    double power = 1 / shape;
    for (int at = 0; at < size; at++) {
      x[at] *= power;
    }
    math.exp(x, x, size);
    for (int at = 0; at < size; at++) {
      x[at] /= Math.abs(1 - x[at]) + 1e-100;
    }
    for (int at = 0; at < size; at++) {
      double distance = x[at] - shape;
      margin[at] = level[at] * (2 + x[at]) - distance * distance;
    }
  }

  /** Marks the rejected proposals, moves them to the front of their list and counts them. */
  private int judge(double shape, int doubts) {
    double scale = 1 / (1 + shape);
    int whole = ArrayMath.wholeVectors(doubts);
    for (int doubt = 0; doubt < whole; doubt++) {
      int at = doubtful[doubt < doubts ? doubt : 0];
      margin[doubt] = (1 + x[at]) * scale;
      levelLogs[doubt] = 1 - level[at];
    }
    math.log(margin, margin, whole);
    math.log(levelLogs, levelLogs, whole);
    int rejected = 0;
    for (int doubt = 0; doubt < doubts; doubt++) {
      int at = doubtful[doubt];
      if (levelLogs[doubt] > (1 + shape) * margin[doubt] + shape - x[at]) {
        x[at] = REJECTED;
        doubtful[rejected++] = at;
      }
    }
    return rejected;
  }
}
