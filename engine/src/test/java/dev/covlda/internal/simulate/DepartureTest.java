package dev.covlda.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.internal.math.Streams;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.descriptive.StandardDeviation;
import org.junit.jupiter.api.Test;

/** Means are held to five standard errors: under 1e-4 false failures in all. */
class DepartureTest {
  @Test
  void countsAverageToTheirExpectedValuesUnderEveryDepartureAtOnce() {
    Simulation truth = Simulation.of(Scenario.survey(400, 6, 2, Set.of(Departure.values())), 1);
    UnitSampler sampler = truth.sampler(0);
    double[][] ratios = new double[6][4000];
    for (int index = 0; index < 4000; index++) {
      UnitSampler.Unit unit = sampler.next();
      double[] expected = truth.expectedCounts(unit);
      for (int cell = 0; cell < unit.counts().length; cell++) {
        int category = unit.categories()[cell];
        ratios[category][index] = unit.counts()[cell] / expected[category];
      }
      assertThat(Arrays.stream(unit.counts()).sum())
          .isEqualTo(Arrays.stream(unit.abundance()).sum());
    }
    Arrays.stream(ratios).forEach(values -> assertMean(values, 1));
  }

  @Test
  void aSitesUnitsShareCovariatesAndEffects() {
    Simulation truth = Simulation.of(Scenario.survey(20_000, 2, 1, Set.of(Departure.GROUPS)), 2);
    UnitSampler first = truth.sampler(0);
    UnitSampler later = truth.sampler(1);
    double[] squares = new double[1000];
    for (int site = 0; site < squares.length; site++) {
      UnitSampler.Unit one = first.next();
      UnitSampler.Unit other = later.next();
      assertThat(other.place().site()).isEqualTo(one.place().site());
      assertThat(other.covariates()).isEqualTo(one.covariates());
      assertThat(other.factors()).isEqualTo(one.factors());
      squares[site] = Math.pow(Math.log(one.factors()[0]), 2);
    }
    assertMean(squares, 0.36);
  }

  @Test
  void fieldsHaveTheStatedCorrelations() {
    UniformRandomProvider random = Streams.of(3);
    double[] rough = new double[1500];
    double[] smooth = new double[rough.length];
    Arrays.setAll(rough, at -> halfSquaredGap(RandomFields.rough(random, 1, 100)));
    Arrays.setAll(smooth, at -> halfSquaredGap(RandomFields.smooth(random, 1, 100)));

    assertMean(rough, 1 - Math.exp(-0.5));
    assertMean(smooth, 1 - Math.exp(-0.125));
  }

  @Test
  void unevenTotalsHaveALogSdOfOne() {
    Scenario deep =
        new Scenario(
            Scenario.Preset.SURVEY, 1500, 1, 1, 0, 2000.0, 1e6, 1, Set.of(Departure.TOTALS));
    double[] squares =
        Arrays.stream(Simulation.of(deep, 4).data().abundance())
            .mapToDouble(total -> Math.pow(Math.log(total / 2000.0) + 0.5, 2))
            .toArray();
    assertMean(squares, 1);
  }

  @Test
  void clumpsFollowTheLogarithmicSeries() {
    UniformRandomProvider random = Streams.of(5);
    ClumpSizes sizes = new ClumpSizes(random, 1);
    double mean = 1 / sizes.perToken(new double[] {1})[0];
    double[] drawn = IntStream.range(0, 50_000).mapToDouble(at -> sizes.draw(random, 0)).toArray();
    // In this series the mean is P(1) / (1 - p), and P(2) is P(1) times p / 2.
    double ones = Arrays.stream(drawn).filter(size -> size == 1).count() / 50_000.0;
    double twos = ones * (1 - ones / mean) / 2;

    assertMean(drawn, mean);
    assertMean(Arrays.stream(drawn).map(size -> size == 2 ? 1 : 0).toArray(), twos);
  }

  private static double halfSquaredGap(RandomFields field) {
    return Math.pow(field.at(10, 20)[0] - field.at(40, 60)[0], 2) / 2;
  }

  private static void assertMean(double[] values, double expected) {
    double error = StandardDeviation.of(values).getAsDouble() / Math.sqrt(values.length);
    assertThat(Arrays.stream(values).average().orElseThrow())
        .isCloseTo(expected, within(5 * error));
  }
}
