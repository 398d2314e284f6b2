package dev.covlda.internal.allocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.gibbs.CompositionMove;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.layout.Terms;
import dev.covlda.internal.math.GoodnessOfFit;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.settings.TokenUpdate;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.ChainSpec.Mixing;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.SweepRequest;
import dev.covlda.internal.state.TestSpecs;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The allocation against posteriors small enough to write out. Each comparison fails by chance at
 * the rate {@link GoodnessOfFit#LEVEL}.
 */
class EnumerationTest {
  private static final int COPIES = 30_000;
  private static final int TOKENS = 6;
  private static final double DISPERSION = 5;
  private static final double[] MEANS = {8, 2};
  private static final double[] SHARES = {0.5, 0.1};
  private static final double STICK_PRIOR = 0.7;

  private final WorkerPool pool = new WorkerPool(1);

  @ParameterizedTest
  @CsvSource({"BLOCKED,VECTOR", "BLOCKED,SCALAR", "COLLAPSED,VECTOR", "COLLAPSED,SCALAR"})
  void exactKernelsMatchOneCellsPosterior(TokenUpdate update, Kernels kernels) {
    long[] seen = firstClusterCounts(Mixing.REGRESSION, update, kernels);
    assertThat(GoodnessOfFit.chance(seen, oneCellPosterior())).isGreaterThan(GoodnessOfFit.LEVEL);
  }

  @Test
  void theSameTestRejectsThePublishedUpdate() {
    long[] seen = firstClusterCounts(Mixing.REGRESSION, TokenUpdate.PUBLISHED, Kernels.VECTOR);
    assertThat(GoodnessOfFit.chance(seen, oneCellPosterior())).isLessThan(1e-100);
    // The stationary mean of its transition matrix; the margin is five standard errors.
    double mean = IntStream.range(0, seen.length).mapToDouble(n -> n * seen[n]).sum() / COPIES;
    assertThat(mean).isCloseTo(5.1294, within(0.03));
  }

  @Test
  void stickBreakingMatchesOneCellsPosterior() {
    double[] posterior =
        IntStream.rangeClosed(0, TOKENS)
            .mapToDouble(
                n ->
                    Math.exp(
                        LogBeta.value(1 + n, STICK_PRIOR + TOKENS - n)
                            + logShare(n, 0)
                            + logShare(TOKENS - n, 1)))
            .toArray();
    long[] seen = firstClusterCounts(Mixing.STICK_BREAKING, TokenUpdate.BLOCKED, Kernels.VECTOR);
    assertThat(GoodnessOfFit.chance(seen, posterior)).isGreaterThan(GoodnessOfFit.LEVEL);
  }

  private static double[] oneCellPosterior() {
    return IntStream.rangeClosed(0, TOKENS)
        .mapToDouble(
            n ->
                Math.exp(
                    logAbundance(n, MEANS[0])
                        + logShare(n, 0)
                        + logAbundance(TOKENS - n, MEANS[1])
                        + logShare(TOKENS - n, 1)))
        .toArray();
  }

  /** The negative binomial times the multinomial's n!, without constants. */
  private static double logAbundance(int tokens, double mean) {
    return LogGamma.value(tokens + DISPERSION) + tokens * Math.log(mean / (mean + DISPERSION));
  }

  private static double logShare(int tokens, int cluster) {
    return tokens * Math.log(SHARES[cluster]) - LogGamma.value(tokens + 1);
  }

  /** Copies of one unit are independent chains when all that they share is fixed. */
  private long[] firstClusterCounts(Mixing mixing, TokenUpdate update, Kernels kernels) {
    int[][] table =
        Stream.generate(() -> new int[] {TOKENS, 0}).limit(COPIES).toArray(int[][]::new);
    ChainSpec spec = spec(2, mixing, update, true, kernels);
    LocalUnits units = units(table, Design.interceptOnly(COPIES), spec);
    Parameters parameters = fill(new Parameters(spec));
    for (int sweep = 0; sweep < 40; sweep++) {
      units.allocate(new SweepRequest(Streams.child(1, sweep), sweep == 0, Stage.SKIP), parameters);
    }
    long[] seen = new long[TOKENS + 1];
    Arrays.stream(units.here().orElseThrow().abundance[0]).forEach(tokens -> seen[tokens]++);
    return seen;
  }

  @ParameterizedTest
  @EnumSource(names = {"BLOCKED", "COLLAPSED"})
  void exactKernelsMatchASmallTableWithSampledCompositions(TokenUpdate update) {
    int[][] table = {{3, 1}, {2, 2}};
    double[] offset = {0, -1.5};
    ChainSpec spec = spec(2, Mixing.REGRESSION, update, false, Kernels.VECTOR);
    LocalUnits units = units(table, Design.interceptOnly(2).withOffset(offset), spec);
    ChainState state = new ChainState(spec, Scaling.none(Design.interceptOnly(2)), units, pool);
    Parameters parameters = fill(state.parameters);
    CompositionMove compositions = new CompositionMove(state);
    long[] seen = new long[5 * 5 * 6];
    // Twenty sweeps apart, draws of this chain are independent to well within the test's power.
    for (int sweep = 0; sweep < 400_000; sweep++) {
      state.allocate(new SweepRequest(Streams.child(2, sweep), sweep == 0, Stage.SKIP));
      compositions.step(Streams.child(3, sweep), Stage.SKIP);
      if (sweep % 20 == 19) {
        seen[
            bin(
                units.here().orElseThrow().abundance[0][0],
                units.here().orElseThrow().abundance[0][1],
                state.tally().categoryCounts[0])]++;
      }
    }
    double[] posterior = new double[seen.length];
    for (int code = 0; code < 4 * 2 * 3 * 3; code++) {
      int[][] first = {{code % 4, code / 4 % 2}, {code / 8 % 3, code / 24}};
      int[][] second = {{3 - first[0][0], 1 - first[0][1]}, {2 - first[1][0], 2 - first[1][1]}};
      posterior[
              bin(
                  first[0][0] + first[0][1],
                  first[1][0] + first[1][1],
                  first[0][0] + first[1][0])] +=
          Math.exp(
              logCluster(first, MEANS[0], offset, parameters.concentration)
                  + logCluster(second, MEANS[1], offset, parameters.concentration));
    }
    assertThat(GoodnessOfFit.chance(seen, posterior)).isGreaterThan(GoodnessOfFit.LEVEL);
  }

  private static int bin(int firstUnit, int secondUnit, int firstCategory) {
    return (firstUnit * 5 + secondUnit) * 6 + firstCategory;
  }

  /** One cluster's factor in the posterior of a two-by-two table, with phi integrated out. */
  private static double logCluster(int[][] tokens, double mean, double[] offset, double gamma) {
    double sum =
        LogBeta.value(gamma + tokens[0][0] + tokens[1][0], gamma + tokens[0][1] + tokens[1][1]);
    for (int unit = 0; unit < 2; unit++) {
      sum += logAbundance(tokens[unit][0] + tokens[unit][1], mean * Math.exp(offset[unit]));
      sum -= LogGamma.value(tokens[unit][0] + 1) + LogGamma.value(tokens[unit][1] + 1);
    }
    return sum;
  }

  /** The counts cover all three ways to split a cell: draws, counting and binomials. */
  @ParameterizedTest
  @CsvSource({
    "2,1", "3,2", "3,41", "11,1", "11,5", "11,60", "11,3000", "30,1", "30,3", "37,1", "37,9",
    "37,300"
  })
  void aCellOfAnySizeIsSplitMultinomially(int clusters, int count) {
    for (Kernels kernels : Kernels.values()) {
      ChainSpec spec = spec(clusters, Mixing.REGRESSION, TokenUpdate.BLOCKED, true, kernels);
      int size = Shard.MAX_BLOCK_UNITS;
      Design design = Design.interceptOnly(size);
      Block block =
          new Block(
              Counts.of(Stream.generate(() -> new int[] {count}).limit(size).toArray(int[][]::new)),
              design,
              Terms.of(design, Scaling.none(design)),
              0,
              size);
      float[] rates = new float[size * spec.stride()];
      for (int at = 0; at < rates.length; at++) {
        rates[at] = at % spec.stride() < clusters ? 1 + at % spec.stride() : 0;
      }
      double[] weights = IntStream.rangeClosed(1, clusters).mapToDouble(k -> k * k).toArray();
      int[] totals = new int[clusters];
      CellAllocator allocator = new CellAllocator(spec, kernels.arrayMath(), totals);
      RandomStream random = new RandomStream(kernels).restart(count);
      long[] inLast = new long[count + 1];
      for (int round = 0; round < 40; round++) {
        double score = allocator.allocate(block, size, rates, rates, random, true);
        assertThat(score / (size * count * Math.log(Arrays.stream(weights).sum())))
            .isCloseTo(1, within(1e-6));
        IntStream.range(0, size)
            .forEach(unit -> inLast[allocator.abundance[(unit + 1) * clusters - 1]]++);
      }
      allocator.flushCategories(0, 1);
      BinomialDistribution law =
          BinomialDistribution.of(count, weights[clusters - 1] / Arrays.stream(weights).sum());
      assertThat(GoodnessOfFit.chance(Arrays.stream(totals).asLongStream().toArray(), weights))
          .isGreaterThan(GoodnessOfFit.LEVEL);
      assertThat(
              GoodnessOfFit.chance(
                  inLast, IntStream.rangeClosed(0, count).mapToDouble(law::probability).toArray()))
          .isGreaterThan(GoodnessOfFit.LEVEL);
    }
  }

  private static ChainSpec spec(
      int clusters, Mixing mixing, TokenUpdate update, boolean given, Kernels kernels) {
    String method = update == TokenUpdate.PUBLISHED ? "published" : given ? "two-stage" : "joint";
    String kernel = update == TokenUpdate.COLLAPSED ? "collapsed" : "blocked";
    Settings settings =
        TestSpecs.settings(
            "composition-prior=0.6 stick-prior="
                + STICK_PRIOR
                + " method="
                + method
                + " kernel="
                + kernel);
    return new ChainSpec(settings, mixing, clusters, 2, List.of(Design.INTERCEPT), 0, kernels);
  }

  private LocalUnits units(int[][] table, Design design, ChainSpec spec) {
    return new LocalUnits(
        new Shard(Counts.of(table), design, Scaling.none(design), false), spec, pool);
  }

  private static Parameters fill(Parameters parameters) {
    parameters.setComposition(new float[] {(float) SHARES[0], 0.5f, (float) SHARES[1], 0.9f});
    Arrays.setAll(parameters.regression.coefficients, cluster -> Math.log(MEANS[cluster]));
    Arrays.fill(parameters.regression.dispersion, DISPERSION);
    return parameters;
  }
}
