package dev.covlda.internal.math;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Slice sampling (Neal 2003) along several independent lines at once, by shrinkage from a randomly
 * placed interval.
 *
 * <p>A rejected point shrinks the interval whatever its density, so all candidates are known before
 * any is evaluated: a cluster of machines can try them in one round and reach the same draw. A line
 * that rejects all {@link #TRIES} stays put, which is exact because a path and its reverse reject
 * the same points.
 */
public final class LockstepSlice {
  public static final int TRIES = 8;

  /** Densities along the lines. */
  public interface Target {
    /** For each active line and candidate in a range, writes the log density less that at 0. */
    void evaluate(double[][] steps, int from, int to, boolean[] active, double[][] gain);
  }

  /** Each line's interval. */
  public final double[] width;

  private final double[][] steps;
  private final double[][] gain;
  private final double[] level;
  private final boolean[] active;
  private final int[] chosen;

  public LockstepSlice(int lines, double firstWidth) {
    width = new double[lines];
    Arrays.fill(width, firstWidth);
    steps = new double[TRIES][lines];
    gain = new double[TRIES][lines];
    level = new double[lines];
    active = new boolean[lines];
    chosen = new int[lines];
  }

  public void sample(RandomStream random, int perRound, Target target) {
    for (int line = 0; line < width.length; line++) {
      plan(line, random);
    }
    int searching = width.length;
    for (int from = 0; from < TRIES && searching > 0; from += perRound) {
      int to = Math.min(TRIES, from + perRound);
      target.evaluate(steps, from, to, active, gain);
      for (int line = 0; line < width.length; line++) {
        for (int candidate = from; candidate < to && active[line]; candidate++) {
          if (gain[candidate][line] > level[line]) {
            chosen[line] = candidate;
            active[line] = false;
            searching--;
          }
        }
      }
    }
  }

  /** Samples along a single line, tunes if asked, and returns the step. */
  public double sampleOne(RandomStream random, boolean tune, DoubleUnaryOperator gainOfStep) {
    sample(
        random,
        1,
        (points, from, to, searching, gains) ->
            gains[from][0] = gainOfStep.applyAsDouble(points[from][0]));
    if (tune) {
      tune();
    }
    return step(0);
  }

  private void plan(int line, RandomStream random) {
    level[line] = -random.unitExponential();
    active[line] = true;
    chosen[line] = -1;
    double left = -width[line] * random.nextDouble();
    double right = left + width[line];
    for (int candidate = 0; candidate < TRIES; candidate++) {
      double step = left + (right - left) * random.nextDouble();
      steps[candidate][line] = step;
      if (step < 0) {
        left = step;
      } else {
        right = step;
      }
    }
  }

  /** Returns the candidate that a line moved to, or -1 if it stayed. */
  public int chosen(int line) {
    return chosen[line];
  }

  public double step(int line) {
    return chosen[line] < 0 ? 0 : steps[chosen[line]][line];
  }

  /** Draws each width towards six times the usual step, about six standard deviations. */
  public void tune() {
    for (int line = 0; line < width.length; line++) {
      double tuned = 0.9 * width[line] + 0.6 * Math.abs(step(line));
      width[line] = Math.max(1e-6, Math.min(10, tuned));
    }
  }
}
