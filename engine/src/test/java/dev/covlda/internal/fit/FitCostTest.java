package dev.covlda.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.Counts;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import dev.covlda.internal.state.TestSpecs;
import org.junit.jupiter.api.Test;

class FitCostTest {
  /** Sparse, and deep enough for the Hamiltonian move at a few clusters but not at twenty. */
  private static final Counts COUNTS =
      Simulation.of(Scenario.random(1000, 1000, 4, 1, 100), 1).data().counts();

  private static long bytes(String settings) {
    return FitCost.bytes(COUNTS, 2, TestSpecs.settings("starts=8 " + settings), 1);
  }

  @Test
  void aChosenNumberMayHaveTheMoveThatTheLargestLacks() {
    assertThat(bytes("clusters=20")).isEqualTo(bytes("clusters=20 gradient-moves=off"));
    long atFour = bytes("clusters=4") - bytes("clusters=4 gradient-moves=off");
    assertThat(atFour).isPositive();
    assertThat(bytes("clusters=auto") - bytes("clusters=auto gradient-moves=off"))
        .isGreaterThanOrEqualTo(atFour);
  }

  @Test
  void aSearchForTheModeNeedsItsOwnCopiesOfTheTable() {
    assertThat(
            FitCost.bytes(COUNTS, 2, TestSpecs.settings("clusters=20"), 1) - bytes("clusters=20"))
        .isGreaterThan(48L * COUNTS.cells());
  }

  @Test
  void kernelsThatKeepTokensNeedMore() {
    long blocked = bytes("clusters=20");
    assertThat(bytes("clusters=20 kernel=collapsed") - blocked).isGreaterThan(4 * COUNTS.tokens());
    assertThat(bytes("clusters=20 method=published") - blocked)
        .isGreaterThan(4L * 20 * COUNTS.cells());
  }

  @Test
  void fewerChainsRunAtOnceInASmallHeap() {
    Settings settings = TestSpecs.settings("clusters=200");
    long least = FitCost.bytes(COUNTS, 2, settings, 8);
    assertThat(FitCost.chainsAtOnce(COUNTS, 2, settings, 8, least)).isEqualTo(1);
    assertThat(FitCost.chainsAtOnce(COUNTS, 2, settings, 8, 20 * least)).isEqualTo(8);
  }
}
