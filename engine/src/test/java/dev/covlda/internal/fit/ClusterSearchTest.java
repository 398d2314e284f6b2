package dev.covlda.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import dev.covlda.internal.state.TestSpecs;
import dev.covlda.internal.store.MemoryRunStore;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterSearchTest {
  private static final Simulation TRUTH = Simulation.of(Scenario.random(200, 40, 3, 2, 80), 1);

  @ParameterizedTest
  @ValueSource(ints = {2, 5})
  void itReachesTheTrueNumberFromEitherSide(int first) {
    Simulation.Data data = TRUTH.data();
    ChainFactory factory =
        ChainFactory.of(data.counts(), data.design(), TestSpecs.settings("seed=1"), Kernels.best());
    Runner runner =
        new Runner(new MemoryRunStore(), RunControl.inMemory(1, step -> {}, () -> false), 1);
    double[][] start =
        IntStream.range(0, first)
            .mapToObj(k -> TRUTH.composition()[k % 3])
            .toArray(double[][]::new);
    assertThat(new ClusterSearch(factory, runner).refine(start).length).isEqualTo(3);
  }
}
