package dev.covlda.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.covlda.Design;
import dev.covlda.Interval;
import dev.covlda.internal.summary.MadeUpFit;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.junit.jupiter.api.Test;

/** Bounds on simulated values are over five standard errors: under 1e-5 false failures in all. */
class PredictionTest {
  private final MadeUpFit exact = new MadeUpFit(2, 100, 0);

  @Test
  void expectedValuesFollowTheCoefficientsAndTheOffset() {
    Design unit = MadeUpFit.design(2).withOffset(new double[] {Math.log(3)});
    double first = 3 * Math.exp(2 + 0.5 * 2);
    double second = 3 * Math.exp(1);

    var clusters = new ClusterPredictor(exact.result(), 0.9, 1).forecast(unit, 0);
    assertThat(clusters.abundance().get(0).expected().mean()).isCloseTo(first, within(1e-9));
    assertThat(clusters.proportion().get(1).expected().mean())
        .isCloseTo(second / (first + second), within(1e-9));

    assertThat(new ClusterPredictor(exact.result(), 0.9, 1).expected(unit, 0).proportion().get(0))
        .isCloseTo(first / (first + second), within(1e-9));

    CountPredictor counts = new CountPredictor(exact.result(), 0.9, 1);
    double ash = 0.1 * first + 0.7 * second;
    assertThat(counts.expected(unit, 0)[2]).isCloseTo(ash, within(1e-5));
    assertThat(counts.forecast(unit, 0).get(2).expected().mean()).isCloseTo(ash, within(1e-5));
  }

  @Test
  void credibleIntervalsAreThoseOfALogNormal() {
    Band band =
        new ClusterPredictor(new MadeUpFit(4, 250, 0.1).result(), 0.95, 1)
            .forecast(MadeUpFit.design(1), 0)
            .abundance()
            .get(0)
            .expected();

    double halfWidth = 1.96 * Math.hypot(0.1, 0.1);
    assertThat(Math.log(band.lower())).isCloseTo(2.5 - halfWidth, within(0.065));
    assertThat(Math.log(band.upper())).isCloseTo(2.5 + halfWidth, within(0.065));
  }

  /** Where one cluster swamps the other, a category's count is negative binomial too. */
  @Test
  void predictiveIntervalsAreNegativeBinomialQuantiles() {
    Design unit = MadeUpFit.design(14);
    double mean = Math.exp(2 + 0.5 * 14);

    var clusters = new ClusterPredictor(exact.result(), 0.8, 1).forecast(unit, 0);
    assertDeciles(clusters.abundance().get(0).predictive(), mean);
    var counts = new CountPredictor(exact.result(), 0.8, 1).forecast(unit, 0);
    assertDeciles(counts.get(1).predictive(), 0.3 * mean);
  }

  @Test
  void pairsEachCompositionWithTheCoefficientsOfItsOwnDraw() {
    MadeUpFit fit = new MadeUpFit(1, 20, 0);
    fit.rows[0][10][0] = 4;
    fit.compositions.set(0, new float[] {1, 0, 0, 0, 0, 1});
    fit.compositions.set(1, new float[] {0, 1, 0, 0, 0, 1});

    assertThat(new CountPredictor(fit.result(), 0.9, 1).expected(MadeUpFit.design(0), 0))
        .containsExactly(new double[] {Math.exp(2) / 2, Math.exp(4) / 2, Math.E}, within(1e-9));
  }

  @Test
  void staysFiniteFarOutsideTheData() {
    var clusters = new ClusterPredictor(exact.result(), 0.9, 1).forecast(MadeUpFit.design(1e6), 0);

    assertThat(clusters.proportion().get(0).expected().mean()).isCloseTo(1, within(1e-12));
  }

  @Test
  void averageResponsesMatchADirectSumWhetherOrNotUnitsShiftAlike() {
    double[][] slopes = {{0, 1, 2}, {1, 2, 3}, {5, -1, 2}};
    List<Design> settings = List.of(slopes).stream().map(MadeUpFit::design).toList();
    FittedLevels levels = new FittedLevels(settings.get(0));
    var units = IntStream.range(0, 3).mapToObj(u -> levels.locate(settings.get(0), u)).toList();
    AverageResponse response =
        new AverageResponse(StoredDraws.models(exact.result(), 50), units, settings, 0.95);

    double[] rate = new double[3];
    double[] share = new double[3];
    for (int setting = 0; setting < 3; setting++) {
      for (double slope : slopes[setting]) {
        double first = Math.exp(2 + 0.5 * slope);
        rate[setting] += first / 3;
        share[setting] += first / (first + Math.E) / 3;
      }
      assertThat(response.abundance(setting, 0).mean()).isCloseTo(rate[setting], within(1e-9));
      assertThat(response.proportion(setting, 0).mean()).isCloseTo(share[setting], within(1e-9));
    }
    assertThat(response.contrast(1, 0).rateRatio().mean())
        .isCloseTo(Math.exp(0.5), withinPercentage(1e-7));
    assertThat(response.contrast(2, 0).abundanceChange().mean())
        .isCloseTo(rate[2] - rate[0], within(1e-9));
    assertThat(response.contrast(2, 1).proportionChange().mean())
        .isCloseTo(share[0] - share[2], within(1e-9));
  }

  private static void assertDeciles(Interval interval, double mean) {
    PascalDistribution law = PascalDistribution.of(4, 4 / (4 + mean));
    assertThat(law.cumulativeProbability((int) interval.lower())).isCloseTo(0.1, within(0.05));
    assertThat(law.cumulativeProbability((int) interval.upper())).isCloseTo(0.9, within(0.05));
  }
}
