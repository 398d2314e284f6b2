package dev.covlda.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.internal.kernel.CountingKernel;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.kernel.Uniforms;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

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
  void eachLaneIsTheSameGeneratorAgain() {
    int lanes = Kernels.VECTOR.lanes() / 2;
    long[] seeds = random.longs(2L * lanes).toArray();
    RandomStream bulk = new RandomStream(Kernels.VECTOR);
    double[] found = new double[1024];
    bulk.uniforms().fill(found, 5);
    bulk.restart(1).uniforms().fill(found, found.length);
    for (int lane = 0; lane < lanes; lane++) {
      XoRoShiRo128PlusPlus reference = new XoRoShiRo128PlusPlus(seeds[lane], seeds[lanes + lane]);
      for (int at = lane; at < found.length; at += lanes) {
        assertThat(found[at]).isEqualTo(((reference.nextLong() >>> 12) + 0.5) * 0x1p-52);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void bulkUniformsAreUniformAndNeverZero(Kernels kernels) {
    Uniforms uniforms = new RandomStream(kernels).restart(1).uniforms();
    float[] floats = new float[400_000];
    double[] doubles = new double[floats.length];
    int[] integers = new int[floats.length];
    uniforms.fill(floats, floats.length);
    uniforms.fill(doubles, doubles.length);
    uniforms.fill(integers, integers.length);
    for (IntToDoubleFunction value :
        List.<IntToDoubleFunction>of(
            at -> floats[at],
            at -> doubles[at],
            at -> Math.scalb(integers[at] + 0.5, -CountingKernel.UNIFORM_BITS))) {
      assertThat(IntStream.range(0, floats.length).mapToDouble(value).min().orElseThrow())
          .isPositive();
      long[] pairs = new long[256];
      for (int at = 0; at < floats.length; at += 2) {
        pairs[
            16 * (int) (16 * value.applyAsDouble(at)) + (int) (16 * value.applyAsDouble(at + 1))]++;
      }
      assertThat(GoodnessOfFit.chance(pairs, ones(256))).isGreaterThan(GoodnessOfFit.LEVEL);
    }
  }

  @ParameterizedTest
  @EnumSource
  void theTwoNormalsOfAPairAreIndependent(Kernels kernels) {
    NormalBatch batch = new NormalBatch(kernels.arrayMath());
    RandomStream stream = new RandomStream(kernels).restart(1);
    NormalDistribution law = NormalDistribution.of(0, 1);
    double[] draws = new double[128];
    long[] pairs = new long[400];
    for (int round = 0; round < 5000; round++) {
      batch.draw(stream, draws, draws.length);
      for (int at = 0; at < 64; at++) {
        pairs[
            20 * (int) (20 * law.cumulativeProbability(draws[at]))
                + (int) (20 * law.cumulativeProbability(draws[64 + at]))]++;
      }
    }
    assertThat(GoodnessOfFit.chance(pairs, ones(400))).isGreaterThan(GoodnessOfFit.LEVEL);
  }

  @ParameterizedTest
  @CsvSource({"0.02,0", "0.15,0", "0.15,1", "0.6,0", "0.999,0", "1,0", "20,3", "0.5,1000000000"})
  void gammaDrawsFollowTheirLaw(double base, int count) {
    // Every fifth entry has another shape, and is left out.
    int[] counts = IntStream.range(0, 400_000).map(at -> at % 5 == 0 ? at % 3 : count).toArray();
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
          .draw(new RandomStream(kernels).restart(count), base, counts, 0, counts.length, draws);
      long[] bins = new long[100];
      long[] neighbours = new long[100];
      int before = 0;
      for (int at = 0; at < draws.length; at++) {
        int found = Arrays.binarySearch(edges, draws[at]);
        int bin = found < 0 ? -found - 1 : found;
        bins[bin] += at % 5 == 0 ? 0 : 1;
        neighbours[before / 10 * 10 + bin / 10] += at % 5 == 2 || at % 5 == 4 ? 1 : 0;
        before = bin;
      }
      // Neighbours may share an exponential budget or a radius, and must be independent all the
      // same.
      assertThat(GoodnessOfFit.chance(neighbours, ones(100))).isGreaterThan(GoodnessOfFit.LEVEL);
      assertThat(GoodnessOfFit.chance(bins, ones(100))).isGreaterThan(GoodnessOfFit.LEVEL);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1,0.3",
    "1,0.8",
    "3,0.95",
    "2000,0.998",
    "300,0.7",
    "19,0.5",
    "20,0.5",
    "25,0.9",
    "101,0.1",
    "1000,0.0001",
    "5000,0.37",
    "2000000000,1e-8"
  })
  void binomialDrawsFollowTheirLaw(int trials, double probability) {
    double[] allTrials = new double[BinomialBatch.CAPACITY - 3];
    double[] chances = new double[allTrials.length];
    // The odd places hold other laws, so that every list is in use.
    Arrays.setAll(allTrials, at -> at % 2 == 0 ? trials : at);
    Arrays.setAll(chances, at -> at % 2 == 0 ? probability : at / 1024.0);
    double[] law =
        IntStream.rangeClosed(0, Math.min(trials, 5000))
            .mapToDouble(BinomialDistribution.of(trials, probability)::probability)
            .toArray();
    for (Kernels kernels : Kernels.values()) {
      BinomialBatch batch = new BinomialBatch(kernels);
      long[] bins = new long[law.length];
      for (int round = 0; round < 1000; round++) {
        int[] out = successes(batch, allTrials, chances);
        for (int at = 0; at < out.length; at += 2) {
          bins[out[at]]++;
        }
      }
      assertThat(GoodnessOfFit.chance(bins, law)).isGreaterThan(GoodnessOfFit.LEVEL);
    }
  }

  private int[] successes(BinomialBatch batch, double[] trials, double[] chances) {
    int[] out = new int[trials.length];
    batch.draw(random, trials, chances, out.length);
    for (BinomialBatch.Listed list : List.of(batch.small, batch.large)) {
      for (int index = 0; index < list.size; index++) {
        out[list.place[index]] += (int) list.successes[index];
      }
    }
    return out;
  }

  @ParameterizedTest
  @EnumSource
  void certainBinomialsAreExact(Kernels kernels) {
    assertThat(
            successes(
                new BinomialBatch(kernels), new double[] {500, 500, 0}, new double[] {0, 1, 0.5}))
        .containsExactly(0, 500, 0);
  }

  @Test
  void histogramSumsLogGammas() {
    int[] counts = {0, 0, 1, 7, 7, 255, 256, 257, 90_000};
    Histogram histogram = new Histogram();
    Arrays.stream(counts).forEach(histogram::add);
    double expected =
        Arrays.stream(counts).mapToDouble(n -> LogGamma.value(n + 0.2) - LogGamma.value(0.2)).sum();
    assertThat(new LogRising(Kernels.best().arrayMath()).sum(histogram, 0.2))
        .isCloseTo(expected, within(1e-8));
  }

  private static double[] ones(int length) {
    return IntStream.range(0, length).mapToDouble(index -> 1).toArray();
  }
}
