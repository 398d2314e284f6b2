package dev.covlda.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.internal.kernel.Kernels;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each comparison fails by chance at the rate {@link GoodnessOfFit#LEVEL}. */
class VariatesTest {
  private final RandomStream random = new RandomStream().restart(1);

  @Test
  void generatorIsTheOneInCommonsRng() {
    XoRoShiRo128PlusPlus reference =
        new XoRoShiRo128PlusPlus(Streams.child(1, -2), Streams.child(1, -3));
    for (int draw = 0; draw < 1000; draw++) {
      assertThat(random.nextLong()).isEqualTo(reference.nextLong());
    }
  }

  @Test
  void nearbySeedsAndPathsGiveDifferentStreams() {
    Set<Long> firstDraws = new HashSet<>();
    for (int path = 0; path < 8000; path++) {
      firstDraws.add(Streams.of(path % 20, path / 20 % 20, path / 400).nextLong());
    }
    assertThat(firstDraws).hasSize(8000);
  }

  @Test
  void bulkUniformsAreUniformAndNeverZero() {
    float[] floats = new float[400_000];
    int[] integers = new int[floats.length];
    random.fillUniform(floats, floats.length);
    random.fillNonNegative(integers, integers.length);
    long[] floatPairs = new long[256];
    long[] integerPairs = new long[256];
    for (int at = 0; at < floats.length; at += 2) {
      assertThat(floats[at] > 0 && floats[at + 1] > 0).isTrue();
      floatPairs[16 * (int) (16 * floats[at]) + (int) (16 * floats[at + 1])]++;
      integerPairs[16 * (integers[at] >> 27) + (integers[at + 1] >> 27)]++;
    }
    assertThat(GoodnessOfFit.chance(floatPairs, ones(256))).isGreaterThan(GoodnessOfFit.LEVEL);
    assertThat(GoodnessOfFit.chance(integerPairs, ones(256))).isGreaterThan(GoodnessOfFit.LEVEL);
  }

  @ParameterizedTest
  @CsvSource({"0.02,0", "0.15,0", "0.15,1", "0.999,0", "1,0", "20,3", "0.5,1000000000"})
  void gammaDrawsFollowTheirLaw(double base, int count) {
    int[] counts = new int[200_000];
    Arrays.fill(counts, count);
    double[] draws = new double[counts.length];
    // Past a million, Commons' gamma law is slow and the Wilson-Hilferty one is exact enough.
    double shape = base + count;
    double[] edges =
        IntStream.range(1, 100)
            .mapToDouble(
                bin ->
                    shape < 1e6
                        ? GammaDistribution.of(shape, 1).inverseCumulativeProbability(bin / 100.0)
                        : shape
                            * Math.pow(
                                1
                                    - 1 / (9 * shape)
                                    + NormalDistribution.of(0, 1)
                                            .inverseCumulativeProbability(bin / 100.0)
                                        / Math.sqrt(9 * shape),
                                3))
            .toArray();
    for (Kernels kernels : Set.copyOf(Arrays.asList(Kernels.SCALAR, Kernels.best()))) {
      new GammaBatch(kernels.arrayMath())
          .draw(random.restart(count), base, counts, 0, counts.length, draws);
      long[] bins = new long[100];
      for (double draw : draws) {
        int found = Arrays.binarySearch(edges, draw);
        bins[found < 0 ? -found - 1 : found]++;
      }
      assertThat(GoodnessOfFit.chance(bins, ones(100))).isGreaterThan(GoodnessOfFit.LEVEL);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1,0.3",
    "19,0.5",
    "20,0.5",
    "25,0.9",
    "101,0.1",
    "1000,0.0001",
    "5000,0.37",
    "2000000000,1e-8"
  })
  void binomialDrawsFollowTheirLaw(int trials, double probability) {
    long[] bins = new long[Math.min(trials, 5000) + 1];
    for (int draw = 0; draw < 400_000; draw++) {
      bins[Binomial.draw(random, trials, probability)]++;
    }
    double[] law =
        IntStream.range(0, bins.length)
            .mapToDouble(BinomialDistribution.of(trials, probability)::probability)
            .toArray();
    assertThat(GoodnessOfFit.chance(bins, law)).isGreaterThan(GoodnessOfFit.LEVEL);
  }

  @Test
  void certainBinomialsAreExact() {
    assertThat(Binomial.draw(random, 500, 0)).isZero();
    assertThat(Binomial.draw(random, 500, 1)).isEqualTo(500);
  }

  @Test
  void histogramSumsLogGammas() {
    int[] counts = {0, 0, 1, 7, 7, 255, 256, 257, 90_000};
    Histogram histogram = new Histogram();
    histogram.add(counts, 0, counts.length);
    double expected =
        Arrays.stream(counts).mapToDouble(n -> LogGamma.value(n + 0.2) - LogGamma.value(0.2)).sum();
    assertThat(histogram.logRising(0.2)).isCloseTo(expected, within(1e-8));
  }

  private static double[] ones(int length) {
    return IntStream.range(0, length).mapToDouble(index -> 1).toArray();
  }
}
