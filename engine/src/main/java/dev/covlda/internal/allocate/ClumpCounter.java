package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.kernel.ClumpKernel;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.math.RandomStream;

/**
 * One thread's draws of how many clumps a cell's w tokens came in. With r = the cell's expected
 * clumps over its category's c, the first token opens a clump, and token i + 1 opens another with
 * chance r / (r + i) (Zhou 2018, "Nonparametric Bayesian negative binomial factor analysis").
 */
final class ClumpCounter {
  private static final int BATCH = CellKernel.CAPACITY;
  private static final int MOST_UNIFORMS = 4096;

  /** Cells of so few trials leave most of a vector idle. */
  private static final int FEW_TRIALS = 3;

  /**
   * Trials are made one by one until about this many for each success. From there jumps are faster,
   * and single precision is too coarse.
   */
  private static final int TRIALS_PER_JUMP = 16;

  private final ClumpKernel vector;
  private final ClumpKernel scalar = Kernels.SCALAR.clumpKernel();
  private final float[] uniform = new float[MOST_UNIFORMS + 2 * ClumpKernel.PADDING];
  private final float[] sizes = new float[BATCH];
  private final int[] trials = new int[BATCH];
  private final int[] successes = new int[BATCH];

  ClumpCounter(Kernels kernels) {
    vector = kernels.clumpKernel();
  }

  /**
   * Draws at most {@link CellKernel#CAPACITY} cells, which are sorted by count and begin at {@code
   * first}.
   */
  void draw(int[] tokens, int first, int cells, double[] r, RandomStream random, int[] clumps) {
    for (int cell = 0; cell < cells; cell++) {
      sizes[cell] = (float) r[cell];
      trials[cell] = tokens[first + cell] - 1;
      successes[cell] = 1;
    }
    boolean deep = tokens[first + cells - 1] > TRIALS_PER_JUMP;
    for (int cell = 0; deep && cell < cells; cell++) {
      trials[cell] =
          (int) Math.min(Math.min(trials[cell], MOST_UNIFORMS), TRIALS_PER_JUMP * (1 + r[cell]));
    }
    for (int from = 0, to = 0; from < cells; from = to) {
      int length = 0;
      while (to < cells && length + trials[to] <= MOST_UNIFORMS) {
        length += trials[to++];
      }
      random.uniforms().fill(uniform, length);
      ClumpKernel kernel = length <= FEW_TRIALS * (to - from) ? scalar : vector;
      kernel.addSuccesses(sizes, trials, from, to, 1, uniform, successes);
    }
    for (int cell = 0; deep && cell < cells; cell++) {
      finish(cell, tokens[first + cell], r[cell], random);
    }
    System.arraycopy(successes, 0, clumps, first, cells);
  }

  private void finish(int cell, int tokens, double r, RandomStream random) {
    int next = trials[cell] + 1;
    if (next == tokens) {
      return;
    }
    for (; next < tokens && next < TRIALS_PER_JUMP * r; next += trials[cell]) {
      trials[cell] = Math.min(MOST_UNIFORMS, tokens - next);
      random.uniforms().fill(uniform, trials[cell]);
      vector.addSuccesses(sizes, trials, cell, cell + 1, (float) next, uniform, successes);
    }
    successes[cell] += jump(next, tokens, r, random);
  }

  /**
   * Trial i succeeds if a Poisson process of rate log(1 + r / i) has a point between i and i + 1.
   * Rates only fall, so this jumps at the present bound, r / i, and thins to the rate reached.
   */
  private static int jump(int first, int end, double r, RandomStream random) {
    int found = 0;
    double inverse = 1 / r;
    double trial = first;
    for (double at = first; ; ) {
      double from = trial;
      at += random.unitExponential() * from * inverse;
      if (at >= end) {
        return found;
      }
      trial = Math.floor(at);
      // As 1 / log(1 + x) lies within 1 / 2 above 1 / x, the logarithm is seldom needed.
      double u = random.nextDouble();
      if (u * (trial + r / 2) < from
          || (u * trial < from && u < from * inverse * Math.log1p(r / trial))) {
        found++;
        at = ++trial;
      }
    }
  }
}
