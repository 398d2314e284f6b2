package dev.covlda.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import dev.covlda.CovariateLda;
import dev.covlda.Dispersion;
import dev.covlda.internal.math.Assignment;
import dev.covlda.internal.predict.FoldIn;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.result.SnapshotSchedule;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Independent starts number their clusters differently, so these pass only if matching works. */
class PoolingTest {
  private static final int CLUSTERS = 3;

  /** One coefficient takes 50 draws to forget itself, and R-hat needs an ESS of some hundreds. */
  private static final int DRAWS = 4000;

  private static final Simulation TRUTH =
      Simulation.of(Scenario.random(150, 40, CLUSTERS, 1, 80), 3);
  private static final Simulation.Data DATA = TRUTH.data();
  private static final FitResult FIT =
      ((ResultPosterior)
              CovariateLda.builder()
                  .clusters(CLUSTERS)
                  .seed(1)
                  .warmup(300)
                  .draws(DRAWS)
                  .independentStarts(true)
                  .keepAllDraws(true)
                  .dispersion(Dispersion.PER_CLUSTER)
                  .build()
                  .fit(DATA.counts(), DATA.design()))
          .result();

  @Test
  void chainsAgreeOnceMatched() {
    ResultPosterior posterior = new ResultPosterior(FIT);
    for (int cluster = 0; cluster < CLUSTERS; cluster++) {
      for (String term : posterior.terms()) {
        assertThat(posterior.coefficient(cluster, term).rhat()).isLessThan(1.05);
      }
      assertThat(FIT.facts().clusters().get(cluster).stability()).isGreaterThan(0.9);
    }
    assertThat(FIT.facts().clusters())
        .isSortedAccordingTo(Comparator.comparingDouble(RunFacts.Cluster::share).reversed());
  }

  @Test
  void meansAreTheMeansOfTheStoredDraws() {
    Counts counts = DATA.counts();
    double[] composition = new double[CLUSTERS * counts.categories()];
    double[] abundance = new double[CLUSTERS * counts.units()];
    for (int chain = 0; chain < 4; chain++) {
      for (int draw = 0; draw < DRAWS; draw++) {
        float[] shares = FIT.compositions().read(chain, draw);
        int[] tokens = FIT.abundances().read(chain, draw);
        Arrays.setAll(composition, at -> composition[at] + shares[at] / (4.0 * DRAWS));
        Arrays.setAll(abundance, at -> abundance[at] + tokens[at] / (4.0 * DRAWS));
        assertThat(tokens[0] + tokens[1] + tokens[2]).isEqualTo(counts.unitTotal(0));
      }
    }
    assertThat(Arrays.stream(FIT.means().composition()).flatMapToDouble(Arrays::stream).toArray())
        .containsExactly(composition, within(1e-6));
    assertThat(
            IntStream.range(0, abundance.length)
                .mapToDouble(at -> FIT.means().abundance()[at])
                .toArray())
        .containsExactly(abundance, within(1e-3));
    int[] match = Assignment.matchCompositions(TRUTH.composition(), FIT.means().composition());
    for (int cluster = 0; cluster < CLUSTERS; cluster++) {
      assertThat(
              Assignment.totalVariation(
                  TRUTH.composition()[cluster], FIT.means().composition()[match[cluster]]))
          .isLessThan(0.1);
    }
  }

  @Test
  void foldingInTheFittedUnitsGivesTheirProportionsBack() {
    Means folded = FoldIn.infer(FIT, DATA.counts(), DATA.design(), 1, 400, 2);
    for (int unit = 0; unit < DATA.counts().units(); unit++) {
      int total = DATA.counts().unitTotal(unit);
      assertThat(folded.proportion(unit, 0, total))
          .isCloseTo(FIT.means().proportion(unit, 0, total), within(0.03));
    }
  }

  @Test
  void aScheduleShowsOnlyWhatItStored() {
    for (int cap : new int[] {1, 2, 5, 64}) {
      SnapshotSchedule schedule = new SnapshotSchedule(cap);
      for (int length = 1; length < 600; length++) {
        int[] stored = IntStream.range(0, length).filter(schedule::stores).toArray();
        int[] shown = schedule.shown(length);
        assertThat(shown.length).isBetween(Math.min(length, (cap + 1) / 2), cap);
        assertThat(
                Arrays.stream(schedule.positions(shown))
                    .map(position -> stored[position])
                    .toArray())
            .isEqualTo(shown);
      }
    }
  }
}
