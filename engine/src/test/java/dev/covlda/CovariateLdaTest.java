package dev.covlda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The embedding API, as a user meets it. */
class CovariateLdaTest {
  private static final Simulation.Data DATA =
      Simulation.of(Scenario.random(200, 40, 3, 1, 60), 5).data();
  private static final Counts COUNTS = DATA.counts();

  private static CovariateLda.Builder quick() {
    return CovariateLda.builder().seed(1).clusters(3).chains(2).starts(2).warmup(200).draws(200);
  }

  private static Design design(DoubleUnaryOperator change) {
    return Design.withIntercept(
        List.of("x"),
        IntStream.range(0, COUNTS.units())
            .mapToObj(unit -> new double[] {change.applyAsDouble(DATA.design().value(unit, 1))})
            .toArray(double[][]::new));
  }

  @Test
  void unitsAndOriginChangeOnlyTheCoefficientAndIntercept() {
    Posterior plain = quick().build().fit(COUNTS, design(x -> x));
    Posterior moved = quick().build().fit(COUNTS, design(x -> 2000 + 1000 * x));
    for (int cluster = 0; cluster < 3; cluster++) {
      // Half a posterior standard deviation is several Monte Carlo errors here.
      Estimate slope = plain.coefficient(cluster, "x");
      Estimate intercept = plain.coefficient(cluster, Design.INTERCEPT);
      double movedSlope = moved.coefficient(cluster, "x").mean();
      assertThat(1000 * movedSlope).isCloseTo(slope.mean(), within(slope.sd() / 2));
      assertThat(moved.coefficient(cluster, Design.INTERCEPT).mean() + 2000 * movedSlope)
          .isCloseTo(intercept.mean(), within(intercept.sd() / 2));
    }
  }

  @Test
  void aConstantOffsetMovesOnlyTheIntercept() {
    double[] offset = new double[COUNTS.units()];
    Arrays.fill(offset, 16);
    Estimate plain = quick().build().fit(COUNTS, DATA.design()).coefficient(0, Design.INTERCEPT);
    Estimate moved =
        quick()
            .build()
            .fit(COUNTS, DATA.design().withOffset(offset))
            .coefficient(0, Design.INTERCEPT);
    assertThat(moved.mean() + 16).isCloseTo(plain.mean(), within(1e-9));
  }

  @Test
  void aTermsOwnPriorVarianceHoldsIt() {
    Estimate held =
        quick().priorVariance("x", 1e-8).build().fit(COUNTS, design(x -> x)).coefficient(0, "x");
    assertThat(held.mean()).isCloseTo(0, within(1e-3));
  }

  @Test
  void choosesTheNumberOfClusters() {
    Posterior fit =
        CovariateLda.builder()
            .seed(1)
            .maxClusters(8)
            .chains(1)
            .warmup(200)
            .draws(20)
            .stickIterations(400)
            .build()
            .fit(COUNTS, DATA.design());
    assertThat(fit.clusters()).isEqualTo(3);
  }

  @Test
  void stickBreakingStandsAlone() {
    StickBreakingFit fit =
        quick().maxClusters(6).stickIterations(400).build().fitStickBreaking(COUNTS);
    assertThat(Arrays.stream(fit.shares()).limit(fit.clustersByShare()).sum())
        .isBetween(0.99, 1 + 1e-9);
    assertThat(Arrays.stream(fit.composition(0)).sum()).isCloseTo(1, within(1e-9));
    double tokens =
        IntStream.range(0, COUNTS.units())
            .mapToDouble(unit -> fit.proportions(unit)[0] * COUNTS.unitTotal(unit))
            .sum();
    assertThat(tokens / COUNTS.tokens()).isCloseTo(fit.shares()[0], within(0.03));
  }

  @Test
  void awkwardTablesGiveFiniteResults() {
    int[][][] tables = {
      {{5}}, {{0, 0}, {1, 0}, {0, 0}}, {{2_000_000_000, 30_000_000, 1}, {0, 20_000_000, 7}}
    };
    for (int[][] table : tables) {
      for (int clusters : new int[] {1, 4}) {
        Posterior fit =
            quick()
                .clusters(clusters)
                .warmup(40)
                .draws(20)
                .build()
                .fit(Counts.of(table), Design.interceptOnly(table.length));
        assertThat(fit.coefficient(clusters - 1, Design.INTERCEPT).mean()).isFinite();
        assertThat(Arrays.stream(fit.proportions(0)).sum()).isCloseTo(1, within(1e-5));
        assertThat(Arrays.stream(fit.abundance(0)).sum())
            .isCloseTo(Arrays.stream(table[0]).sum(), within(1e-6 * table[0][0]));
      }
    }
  }

  @Test
  void progressReachesItsTotal() {
    List<Progress> seen = new ArrayList<>();
    quick().warmup(20).draws(10).onProgress(seen::add).build().fit(COUNTS, DATA.design());
    assertThat(seen).extracting(Progress::done).isSorted();
    assertThat(seen.get(seen.size() - 1)).isEqualTo(new Progress("sampling", 60, 60));
  }

  @Test
  void cancellationAndInterruptionStopTheFit() {
    assertThatThrownBy(() -> quick().cancelWhen(() -> true).build().fit(COUNTS, DATA.design()))
        .isInstanceOf(CancellationException.class);
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> quick().build().fit(COUNTS, DATA.design()))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  /** The timeout interrupts the fit, which also stops it. */
  @Test
  @Timeout(30)
  void oneFailedWorkerStopsTheOthers() {
    Thread caller = Thread.currentThread();
    CovariateLda endless =
        quick()
            .threads(2)
            .warmup(1_000_000_000)
            .onProgress(
                progress -> {
                  if (Thread.currentThread() != caller) {
                    throw new IllegalStateException("broken");
                  }
                })
            .build();
    assertThatThrownBy(() -> endless.fit(COUNTS, DATA.design())).hasMessage("broken");
  }

  @Test
  void badArgumentsAreNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> quick().clusters(0).build())
        .withMessageContaining("clusters");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Counts.of(new int[][] {{1, -1}}))
        .withMessageContaining("category 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Counts.of(new int[][] {{Integer.MAX_VALUE, 1}}))
        .withMessageContaining("more than");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> design(x -> Double.NaN))
        .withMessageContaining("x is NaN at unit 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> quick().build().fit(COUNTS, Design.interceptOnly(3)))
        .withMessageContaining("200 units");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> quick().priorVariance("y", 1).build().fit(COUNTS, design(x -> x)))
        .withMessageContaining("'y'");
  }
}
