package dev.covlda.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;

/** The scalar kernel against Commons Statistics, and the vector kernel against the scalar. */
class BinomialKernelTest {
  private static final int ROOM = BinomialKernel.CAPACITY;
  private static final int SIZE = ROOM - 5;

  private final Random random = new Random(1);
  private final BinomialKernel scalar = Kernels.SCALAR.binomialKernel();
  private final BinomialKernel vector = Kernels.VECTOR.binomialKernel();
  private final double[] trials = new double[ROOM];
  private final double[] chance = new double[ROOM];
  private final double[] expected = new double[ROOM];
  private final double[] found = new double[ROOM];

  /** Draws laws whose rarer outcome has a mean in a range. */
  private void drawLaws(double leastMean, double mostMean) {
    for (int at = 0; at < ROOM; at++) {
      double mean = leastMean * Math.pow(mostMean / leastMean, random.nextDouble());
      trials[at] = Math.ceil(2 * mean * Math.exp(8 * Math.pow(random.nextDouble(), 3)));
      chance[at] = random.nextBoolean() ? mean / trials[at] : 1 - mean / trials[at];
    }
  }

  @Test
  void theHeightIsThatOfTheLaw() {
    drawLaws(10, 1e5);
    for (int at = 0; at < ROOM; at++) {
      int n = (int) trials[at];
      double p = Math.min(chance[at], 1 - chance[at]);
      BinomialDistribution law = BinomialDistribution.of(n, p);
      for (double z = -5; z <= 5; z += 0.31) {
        int k = (int) Math.max(0, Math.min(n, n * p + z * Math.sqrt(law.getVariance())));
        assertThat(ScalarBinomialKernel.logHeight(n, p, k))
            .isCloseTo(
                law.logProbability(k) - law.logProbability((int) ((n + 1) * p)), within(1e-7));
      }
    }
  }

  @Test
  void bothInvertTheDistributionFunction() {
    drawLaws(0.01, 10);
    double[] uniform = random.doubles(ROOM).toArray();
    Arrays.setAll(
        expected,
        at ->
            BinomialDistribution.of((int) trials[at], chance[at])
                .inverseCumulativeProbability(uniform[at]));
    for (BinomialKernel kernel : new BinomialKernel[] {scalar, vector}) {
      kernel.invert(trials, chance, uniform, SIZE, found);
      assertThat(Arrays.copyOf(found, SIZE)).isEqualTo(Arrays.copyOf(expected, SIZE));
    }
  }

  @Test
  void bothAcceptTheSameProposals() {
    for (int round = 0; round < 100; round++) {
      drawLaws(10, round % 2 == 0 ? 20 : 1e5);
      double[] first = random.doubles(ROOM).toArray();
      double[] second = random.doubles(ROOM).toArray();
      scalar.attempt(trials, chance, first, second, SIZE, expected);
      vector.attempt(trials, chance, first, second, SIZE, found);
      assertThat(Arrays.copyOf(found, SIZE)).isEqualTo(Arrays.copyOf(expected, SIZE));
    }
  }
}
