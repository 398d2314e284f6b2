package dev.covlda.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import dev.covlda.internal.state.TestSpecs;
import dev.covlda.internal.store.Checkpoints;
import dev.covlda.internal.store.MemoryRunStore;
import dev.covlda.internal.store.RunStore;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A resumed chain follows its checkpoint, not what a new chain would be given. */
class ResumedChainTest {
  private static final Simulation.Data DATA =
      Simulation.of(Scenario.random(30, 10, 2, 1, 40), 1).data();

  private final RunStore store = new MemoryRunStore();

  private static ChainFactory factory(String settings, Kernels kernels) {
    return ChainFactory.of(
        DATA.counts(), DATA.design(), TestSpecs.settings("seed=1 " + settings), kernels);
  }

  private void runTrial(ChainFactory factory, int length) {
    Runner runner = new Runner(store, RunControl.inMemory(1, step -> {}, () -> false), 1);
    Trial.Orders orders = new Trial.Orders("start-0", "starts", length, null, false);
    Trial.ofRegression(factory, 2, orders, store, new WorkerPool(1)).complete(runner);
  }

  @ParameterizedTest
  @CsvSource({"on,off,4", "off,on,0"})
  void itKeepsItsMovesWhenThePolicyChanges(String before, String after, int period) {
    runTrial(factory("gradient-moves=" + before, Kernels.VECTOR), 10);
    ChainFactory later = factory("gradient-moves=" + after, Kernels.VECTOR);
    assertThat(later.regression(2).hamiltonianPeriod()).isNotEqualTo(period);
    assertThat(later.regression(2, store, List.of("chain-0", "start-0")).hamiltonianPeriod())
        .isEqualTo(period);
  }

  @Test
  void itRemembersEveryArithmetic() {
    runTrial(factory("", Kernels.SCALAR), 5);
    runTrial(factory("", Kernels.VECTOR), 10);
    Arithmetic history = new Arithmetic();
    Checkpoints.load(store, "start-0", List.of(history.section()));
    assertThat(history.description())
        .isEqualTo(Kernels.SCALAR.description() + ", then " + Kernels.VECTOR.description());
    assertThat(history.vectorized()).isFalse();
  }
}
