package dev.covlda.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.math.Assignment;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.run.Trial;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import dev.covlda.internal.state.TestSpecs;
import dev.covlda.internal.store.MemoryRunStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ModeRunTest {
  private static final int CLUSTERS = 6;
  private static final Simulation TRUTH =
      Simulation.of(Scenario.random(120, 80, CLUSTERS, 1, 200), 1);
  private static final Simulation.Data DATA = TRUTH.data();

  private static Terrain terrain(Kernels kernels) {
    ChainFactory factory =
        ChainFactory.of(DATA.counts(), DATA.design(), TestSpecs.settings(""), kernels);
    return Terrain.of(factory, CLUSTERS, new Trial.Scales(1, 0.1));
  }

  private static Runner runner() {
    return new Runner(new MemoryRunStore(), RunControl.inMemory(1, step -> {}, () -> false), 1);
  }

  @ParameterizedTest
  @EnumSource(Kernels.class)
  void findsTheTrueClusters(Kernels kernels) {
    List<Peak> peaks = new ModeRun(terrain(kernels), 1, List.of()).complete(runner(), "a", 20);
    assertThat(peaks).hasSize(1);
    assertThat(Assignment.findsAll(TRUTH.composition(), peaks.get(0).composition(), each -> true))
        .isTrue();
  }

  @Test
  void morePassesClimbHigher() {
    Terrain terrain = terrain(Kernels.best());
    RandomStream random = new RandomStream().restart(1);
    List<Cluster> first =
        Stream.generate(() -> Cluster.random(terrain, CLUSTERS, random)).limit(CLUSTERS).toList();
    Climber climber = new Climber(terrain);
    assertThat(Stream.of(1, 10, 100).map(passes -> climber.climb(first, passes).height).toList())
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void crossingTakesTheClusterThatOnlyTheDonorHas() {
    Terrain terrain = terrain(Kernels.best());
    Peak donor = new ModeRun(terrain, 1, List.of()).complete(runner(), "a", 20).get(0);
    List<Cluster> spoilt = new ArrayList<>(donor.clusters);
    spoilt.set(2, spoilt.get(0));
    Collections.reverse(spoilt);
    Variations variations =
        new Variations(terrain, new Climber(terrain), new RandomStream().restart(1));
    for (int round = 0; round < 10; round++) {
      assertThat(variations.crossed(new Peak(spoilt, 0), donor))
          .containsExactlyInAnyOrderElementsOf(donor.clusters);
    }
  }

  @Test
  void aClimbIsFinishedUnlessTheWantedHeightIsOutOfReach() {
    Terrain terrain = terrain(Kernels.best());
    RandomStream random = new RandomStream().restart(1);
    List<Cluster> first =
        Stream.generate(() -> Cluster.random(terrain, CLUSTERS, random)).limit(CLUSTERS).toList();
    Climber climber = new Climber(terrain);
    double top = climber.climb(first, 300).height;
    double finished = climber.finish(first, Double.NEGATIVE_INFINITY).height;
    assertThat(finished).isGreaterThan(top - Terrain.spread(DATA.counts(), CLUSTERS));
    assertThat(climber.finish(first, top + 1e6).height).isLessThan(finished);
  }
}
