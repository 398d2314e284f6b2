package dev.covlda.internal.math;

import dev.covlda.internal.kernel.ArrayMath;
import java.util.Arrays;

/**
 * Draws many binomials, each with its own parameters: by inversion where the mean is small, and
 * else by algorithm BTRS of Hörmann (1993), in its notation.
 *
 * <p>Draws are sorted into lists by the signs of differences, and each list has its own loop,
 * because a mispredicted branch costs as much as a draw.
 */
public final class BinomialBatch {
  public static final int CAPACITY = 256;

  /** Transformed rejection is valid from this mean up. */
  private static final double REJECTION_MEAN = 10;

  private final ArrayMath math;
  private final double[] uniform = new double[CAPACITY];
  private final double[] second = new double[CAPACITY];

  /** The chance of the rarer outcome, which is the one drawn. */
  private final double[] rarer = new double[CAPACITY];

  private final double[] expected = new double[CAPACITY];
  private final int[] small = new int[CAPACITY];
  private final int[] large = new int[CAPACITY];
  private final int[] doubtful = new int[CAPACITY];

  // By place in the list in hand.
  private final double[] mean = new double[CAPACITY];
  private final double[] slope = new double[CAPACITY];
  private final double[] proposal = new double[CAPACITY];
  private final double[] margin = new double[CAPACITY];
  private final double[] height = new double[CAPACITY];
  private final double[] logs = new double[CAPACITY];

  public BinomialBatch(ArrayMath math) {
    this.math = math;
  }

  /** Writes the successes of the first {@code size} entries. Chances are in [0, 1]. */
  public void draw(RandomStream random, int[] trials, double[] chance, int size, int[] out) {
    random.uniforms().fill(uniform, size);
    // Converting an integer waits for its register, so a loop that converts does nothing else.
    for (int at = 0; at < size; at++) {
      expected[at] = trials[at];
    }
    for (int at = 0; at < size; at++) {
      rarer[at] = 0.5 - Math.abs(0.5 - chance[at]);
      expected[at] *= rarer[at];
    }
    int smalls = 0;
    int larges = 0;
    for (int at = 0; at < size; at++) {
      int isSmall = isNegative(expected[at] - REJECTION_MEAN);
      small[smalls] = at;
      large[larges] = at;
      // The chance of none is at least 1 - np, which settles most draws for a negligible cluster.
      smalls += isSmall & isNegative(1 - expected[at] - uniform[at]);
      larges += 1 - isSmall;
    }
    Arrays.fill(out, 0, size, 0);
    invert(trials, smalls, out);
    while (larges > 0) {
      propose(random, larges);
      larges = judge(trials, squeeze(larges, out), out);
    }
    for (int at = 0; at < size; at++) {
      out[at] += isNegative(0.5 - chance[at]) * (trials[at] - 2 * out[at]);
    }
  }

  private void invert(int[] trials, int size, int[] out) {
    for (int place = 0; place < size; place++) {
      logs[place] = 1 - rarer[small[place]];
    }
    math.log(logs, logs, size);
    for (int place = 0; place < size; place++) {
      logs[place] *= trials[small[place]];
    }
    math.exp(logs, logs, size);
    for (int place = 0; place < size; place++) {
      int at = small[place];
      out[at] = search(trials[at], rarer[at], logs[place], uniform[at]);
    }
  }

  private static int search(int trials, double p, double chanceOfNone, double uniform) {
    double odds = p / (1 - p);
    double mass = chanceOfNone;
    double left = uniform - mass;
    double successes = 0;
    for (double remaining = trials; left > 0 && remaining > 0 && mass > 0; remaining--) {
      mass *= odds * remaining / ++successes;
      left -= mass;
    }
    return (int) successes;
  }

  /** Leaves a negative margin where the squeeze does not accept the proposal. */
  private void propose(RandomStream random, int size) {
    random.uniforms().fill(uniform, size);
    random.uniforms().fill(second, size);
    for (int place = 0; place < size; place++) {
      slope[place] = rarer[large[place]];
      mean[place] = expected[large[place]];
    }
    // Each loop is short enough for the compiler to vectorise.
    for (int place = 0; place < size; place++) {
      double variance = mean[place] * (1 - slope[place]);
      height[place] = 1.15 + 2.53 * Math.sqrt(variance);
    }
    for (int place = 0; place < size; place++) {
      slope[place] = -0.0873 + 0.0248 * height[place] + 0.01 * slope[place];
      margin[place] = (0.92 - second[place]) * height[place] - 4.2;
    }
    for (int place = 0; place < size; place++) {
      double u = uniform[place] - 0.5;
      proposal[place] =
          (2 * slope[place] / (0.5 - Math.abs(u)) + height[place]) * u + mean[place] + 0.5;
    }
  }

  /** Writes every proposal as if accepted, and returns how many are in doubt. */
  private int squeeze(int size, int[] out) {
    int doubts = 0;
    for (int place = 0; place < size; place++) {
      out[large[place]] = (int) proposal[place];
      doubtful[doubts] = place;
      doubts += isNegative(margin[place]) | isNegative(0.43 - Math.abs(uniform[place] - 0.5));
    }
    return doubts;
  }

  /** Moves the rejected draws to the front of their list, and returns how many there are. */
  private int judge(int[] trials, int doubts, int[] out) {
    for (int doubt = 0; doubt < doubts; doubt++) {
      int place = doubtful[doubt];
      double b = height[place];
      double us = 0.5 - Math.abs(uniform[place] - 0.5);
      logs[doubt] =
          second[place]
              * ((2.83 * b + 5.1) * (b - 1.15) * us * us)
              / (2.53 * b * (slope[place] + b * us * us));
    }
    math.log(logs, logs, doubts);
    int rejected = 0;
    for (int doubt = 0; doubt < doubts; doubt++) {
      int place = doubtful[doubt];
      int at = large[place];
      boolean possible = proposal[place] >= 0 && proposal[place] < trials[at] + 1.0;
      large[rejected] = at;
      rejected += possible ? isNegative(excess(trials[at], rarer[at], out[at], logs[doubt])) : 1;
    }
    return rejected;
  }

  /**
   * Returns a number with the sign of log(f(k) / f(mode)) - level. The normal approximation, with
   * the error bound of Kachitvichyanukul and Schmeiser (1988), usually settles that.
   */
  static double excess(int n, double p, int k, double level) {
    int mode = (int) ((n + 1.0) * p);
    double distance = Math.abs(k - mode);
    double npq = n * p * (1 - p);
    double inverse = 1 / npq;
    double rough = -0.5 * distance * distance * inverse - level;
    double error =
        distance
            * inverse
            * ((distance * (distance * (1.0 / 3) + 0.625) + 1.0 / 6) * inverse + 0.5);
    if (Math.abs(rough) > error && distance < 0.5 * npq - 1) {
      return rough;
    }
    return LogFactorial.of(mode)
        + LogFactorial.of(n - mode)
        - LogFactorial.of(k)
        - LogFactorial.of(n - k)
        + (k - mode) * Math.log(p / (1 - p))
        - level;
  }

  private static int isNegative(double value) {
    return (int) (Double.doubleToRawLongBits(value) >>> 63);
  }
}
