package dev.covlda.internal.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Clumps;
import dev.covlda.CovariateLda;
import dev.covlda.Estimate;
import dev.covlda.KeptDraws;
import dev.covlda.Posterior;
import dev.covlda.Totals;
import dev.covlda.internal.simulate.Departure;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import java.util.Arrays;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class UnitLikelihoodTest {
  private static final int DRAWS = 400;

  /**
   * The sampler sums the same probabilities by other code, from its own rates. The two differ by
   * noise, whose mean passes five standard errors less than once in a million times.
   */
  @ParameterizedTest
  @CsvSource({"SUM,OFF", "SEPARATE,OFF", "SUM,SHARED", "SEPARATE,PER_CATEGORY"})
  void sumsToTheSamplersOwnLikelihoodOnAverage(Totals totals, Clumps clumps) {
    Set<Departure> departures = clumps == Clumps.OFF ? Set.of() : Set.of(Departure.CLUMPS);
    Simulation.Data data = Simulation.of(Scenario.survey(40, 15, 2, departures), 1).data();
    Posterior fit =
        CovariateLda.builder()
            .clusters(2)
            .totals(totals)
            .clumps(clumps)
            .seed(1)
            .chains(1)
            .starts(1)
            .thin(1)
            .warmup(200)
            .draws(DRAWS)
            .keepAllDraws(true)
            .threads(1)
            .build()
            .fit(data.counts(), data.design());

    KeptDraws byUnit = fit.logLikelihoodByUnit();
    double[] whole = fit.logLikelihood().draws()[0];
    double[] gaps = new double[DRAWS];
    Arrays.setAll(gaps, draw -> Arrays.stream(byUnit.values(0, draw)).sum() - whole[draw]);
    Estimate gap = Estimate.of(new double[][] {gaps});

    assertThat(byUnit.values(0, 7)).hasSize(40).isEqualTo(byUnit.values(0, 7));
    assertThat(gap.mean()).isCloseTo(0, within(5 * gap.sd() / Math.sqrt(gap.essBulk())));
    assertThat(gap.sd()).isLessThan(2 * fit.logLikelihood().sd());
  }
}
