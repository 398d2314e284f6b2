package dev.covlda.internal.math;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.BinomialKernel;
import dev.covlda.internal.kernel.Kernels;

/**
 * Draws many binomials, each with its own parameters, where most are expected to be zero. Those
 * cost only a few vector operations. The rest are sorted into a list for inversion and one for
 * rejection.
 */
public final class BinomialBatch {
  public static final int CAPACITY = BinomialKernel.CAPACITY;

  /** Some of the draws, side by side. */
  public static final class Listed {
    public final int[] place = new int[CAPACITY];
    public final double[] successes = new double[CAPACITY];
    public int size;
    private final double[] trials = new double[CAPACITY];
    private final double[] chance = new double[CAPACITY];

    /** Copies the listed draws' parameters. */
    private void gather(double[] allTrials, double[] allChances) {
      for (int index = 0; index < size; index++) {
        int at = place[index];
        trials[index] = allTrials[at];
        chance[index] = allChances[at];
      }
    }
  }

  /** The results. A draw that is in neither list is zero. */
  public final Listed small = new Listed();

  public final Listed large = new Listed();

  private final Listed retried = new Listed();
  private final ArrayMath math;
  private final BinomialKernel kernel;
  private final double[] first = new double[CAPACITY];
  private final double[] second = new double[CAPACITY];

  public BinomialBatch(Kernels kernels) {
    math = kernels.arrayMath();
    kernel = kernels.binomialKernel();
  }

  /** Draws for the first {@code size} entries. Trials are whole numbers, and chances in [0, 1]. */
  public void draw(RandomStream random, double[] trials, double[] chance, int size) {
    random.uniforms().fill(first, size);
    for (int at = 0; at < size; at++) {
      second[at] = BinomialKernel.REJECTION_MEAN - trials[at] * (0.5 - Math.abs(0.5 - chance[at]));
    }
    large.size = math.listNegative(second, size, large.place);
    // The chance of none is at least 1 - np.
    for (int at = 0; at < size; at++) {
      second[at] = 1 - trials[at] * chance[at] - first[at];
    }
    large.gather(trials, chance);
    for (int index = 0; index < large.size; index++) {
      second[large.place[index]] = 0;
    }
    small.size = math.listNegative(second, size, small.place);
    small.gather(trials, chance);
    for (int index = 0; index < small.size; index++) {
      second[index] = first[small.place[index]];
    }
    kernel.invert(small.trials, small.chance, second, small.size, small.successes);
    attempt(random, large);
    retried.size = math.listNegative(large.successes, large.size, retried.place);
    while (retried.size > 0) {
      retry(random);
    }
  }

  private void attempt(RandomStream random, Listed list) {
    random.uniforms().fill(first, list.size);
    random.uniforms().fill(second, list.size);
    kernel.attempt(list.trials, list.chance, first, second, list.size, list.successes);
  }

  private void retry(RandomStream random) {
    retried.gather(large.trials, large.chance);
    attempt(random, retried);
    int left = 0;
    for (int index = 0; index < retried.size; index++) {
      int at = retried.place[index];
      large.successes[at] = retried.successes[index];
      retried.place[left] = at;
      left += isNegative(retried.successes[index]);
    }
    retried.size = left;
  }

  private static int isNegative(double value) {
    return (int) (Double.doubleToRawLongBits(value) >>> 63);
  }
}
