package dev.covlda.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.CompositionMean;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.run.Trial;
import dev.covlda.internal.simulate.Departure;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import dev.covlda.internal.state.TestSpecs;
import dev.covlda.internal.store.MemoryRunStore;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterSearchTest {
  private static final Simulation TRUTH = Simulation.of(Scenario.random(200, 40, 3, 2, 80), 1);

  @ParameterizedTest
  @ValueSource(ints = {2, 5})
  void itReachesTheTrueNumberFromEitherSide(int first) {
    double[][] start =
        IntStream.range(0, first)
            .mapToObj(k -> TRUTH.composition()[k % 3])
            .toArray(double[][]::new);
    assertThat(search(TRUTH).refine(start).length).isEqualTo(3);
  }

  @Test
  void underClumpsItGrowsToTheTrueNumber() {
    Scenario sparse =
        new Scenario(
            Scenario.Preset.SURVEY,
            120,
            30,
            3,
            4,
            300.0,
            5,
            Scenario.SPARSE,
            Set.of(Departure.CLUMPS));
    Simulation clumped = Simulation.of(sparse, 1);
    assertThat(search(clumped, "model=robust").grow().length).isEqualTo(3);
  }

  /** A few categories come in clumps of hundreds, so tokens and clumps have other compositions. */
  @Test
  void underClumpsATrialFromTheTokensOwnCompositionIsAsGoodAsOneFromRandom() {
    Simulation.Data data = TRUTH.data();
    int[][] table = new int[data.counts().units()][data.counts().categories()];
    for (int unit = 0; unit < table.length; unit++) {
      for (int cell = data.counts().firstCell(unit);
          cell < data.counts().firstCell(unit + 1);
          cell++) {
        int category = data.counts().category(cell);
        table[unit][category] =
            data.counts().count(cell) * (category < 4 ? 1 + (unit * 37 + category) % 300 : 1);
      }
    }
    Counts counts = Counts.of(table);
    ChainFactory factory =
        ChainFactory.of(
            counts, data.design(), TestSpecs.settings("seed=1 model=robust"), Kernels.best());
    double[][] pooled = {
      CompositionMean.normalise(
          IntStream.range(0, counts.categories()).mapToDouble(counts::categoryTotal).toArray())
    };
    assertThat(score(factory, pooled)).isCloseTo(score(factory, null), within(0.01));
  }

  private static double score(ChainFactory factory, double[][] first) {
    Runner runner = runner();
    // At this length seeds 1 to 8 differ by under 0.002, and a start in tokens is worse by 2.
    Trial.Orders orders = new Trial.Orders("trial", "", 400, first, true);
    return runner
        .inParallel(
            1, (index, pool) -> Validation.of(factory, 0.2, 1, 0).run(1, orders, runner, pool))
        .get(0)
        .score()
        .mean();
  }

  private static Runner runner() {
    return new Runner(new MemoryRunStore(), RunControl.inMemory(1, step -> {}, () -> false), 1);
  }

  private static ClusterSearch search(Simulation truth, String... settings) {
    Simulation.Data data = truth.data();
    ChainFactory factory =
        ChainFactory.of(
            data.counts(),
            data.design(),
            TestSpecs.settings("seed=1 " + String.join(" ", settings)),
            Kernels.best());
    return new ClusterSearch(factory, runner());
  }
}
