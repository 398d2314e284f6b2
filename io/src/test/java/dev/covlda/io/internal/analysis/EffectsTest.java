package dev.covlda.io.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import dev.covlda.CovariateLda;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.predict.AverageResponse;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each effect is checked against the same draws, put through its formula directly. */
class EffectsTest {
  private static final int UNITS = 101;
  private static final int DRAWS = 40;
  private static final Counts COUNTS =
      Simulation.of(Scenario.random(UNITS, 10, 2, 0, 30), 1).data().counts();
  private static final CovariateTable TABLE =
      new CovariateTable(
          COUNTS.unitNames(),
          List.of(
              Column.ofNumbers("depth", IntStream.rangeClosed(1, UNITS).asDoubleStream().toArray()),
              Column.ofTexts(
                  "soil",
                  IntStream.range(0, UNITS).mapToObj(u -> u % 3 == 0 ? "sand" : "=clay").toList()),
              Column.ofNumbers(
                  "year", IntStream.range(0, UNITS).mapToDouble(u -> 8 + u % 4).toArray()),
              Column.ofNumbers(
                  "rare", IntStream.range(0, UNITS).mapToDouble(u -> u < 9 ? 1 : 0).toArray())));

  private FitResult fit;

  @Test
  void averagesAnInteractionOverTheOtherCovariate() {
    Effects effects = effects("~ log(depth) * soil");
    double[][][] beta = fit.draws().columns(0, 8);
    double logRatio = 0;
    double shareChange = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
      double[] abundance = new double[2];
      for (int end = 0; end < 2; end++) {
        double logDepth = Math.log(end == 0 ? 26 : 76);
        for (int unit = 0; unit < UNITS; unit++) {
          double sand = unit % 3 == 0 ? 1 : 0;
          double[] row = {1, logDepth, sand, logDepth * sand};
          double[] logRates = new double[2];
          for (int column = 0; column < 8; column++) {
            logRates[column / 4] += beta[column][0][draw] * row[column % 4];
          }
          abundance[end] += Math.exp(logRates[0]);
          shareChange += (2 * end - 1) / (1 + Math.exp(logRates[1] - logRates[0])) / UNITS / DRAWS;
        }
      }
      logRatio += Math.log(abundance[1] / abundance[0]) / DRAWS;
    }

    AverageResponse.Contrast depth = effects.contrasts().get(0).contrast();
    assertThat(depth.rateRatio().mean()).isCloseTo(Math.exp(logRatio), within(1e-9));
    assertThat(depth.proportionChange().mean()).isCloseTo(shareChange, within(1e-9));
  }

  @Test
  void comparesQuartilesLevelsAndRareValuesButNotOffsets() {
    assertThat(effects("~ rare + soil + factor(year) + offset(log(depth))").contrasts())
        .filteredOn(row -> row.cluster() == 1)
        .extracting(Effects.Row::covariate, Effects.Row::from, Effects.Row::to)
        .containsExactly(
            tuple("rare", "0", "1"),
            tuple("soil", "=clay", "sand"),
            tuple("year", "8", "9"),
            tuple("year", "8", "10"),
            tuple("year", "8", "11"));
  }

  @Test
  void aCurveIsTheMeanRateAtEachValue() {
    Effects.Curve curve = effects("~ depth").curves().get(0);
    double[][][] beta = fit.draws().columns(0, 2);

    assertThat(curve.points()).hasSize(21);
    assertThat(curve.points().get(20).value()).isEqualTo(100);
    for (Effects.Point point : curve.points()) {
      double[] rates = new double[DRAWS];
      Arrays.setAll(rates, draw -> Math.exp(beta[0][0][draw] + beta[1][0][draw] * point.value()));
      assertThat(point.abundance().get(0).mean())
          .isCloseTo(Arrays.stream(rates).average().orElseThrow(), within(1e-9));
    }
  }

  @Test
  void writesLevelsAsTextAndNoRowsWithoutCovariates(@TempDir Path folder) throws Exception {
    Path file = folder.resolve(Effects.FILE);
    effects("~ soil").write(file);
    assertThat(Files.readAllLines(file))
        .hasSize(3)
        .last()
        .asString()
        .startsWith("2,soil,'=clay,sand,");

    effects("~ 1").write(file);
    assertThat(Files.readAllLines(file)).hasSize(1);
  }

  private Effects effects(String formula) {
    DesignCoding coding = DesignCoding.learn(formula, TABLE, null);
    CovariateLda lda =
        CovariateLda.builder().clusters(2).chains(1).warmup(40).draws(DRAWS).seed(1).build();
    RunControl control = new RunControl(1, null, Duration.ofDays(1), step -> {}, () -> false);
    fit = Fit.inMemory(COUNTS, coding.apply(TABLE, null), ConfiguredLda.settingsOf(lda), control);
    return Effects.of(fit, TABLE, coding, 0.95);
  }
}
