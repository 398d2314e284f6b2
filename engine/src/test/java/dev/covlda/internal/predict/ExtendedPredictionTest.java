package dev.covlda.internal.predict;

import static dev.covlda.internal.predict.KnownModel.BETA;
import static dev.covlda.internal.predict.KnownModel.FIELD;
import static dev.covlda.internal.predict.KnownModel.FIELD_SD;
import static dev.covlda.internal.predict.KnownModel.SITE_SD;
import static dev.covlda.internal.predict.KnownModel.SITE_SLOPES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.covlda.Design;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.FitResult;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bounds on simulated values are five standard errors: under 1e-3 false failures in all. */
class ExtendedPredictionTest {
  private static final int UNITS = 30_000;

  @Test
  void usesKnownEffectsAndIntegratesOverUnknownOnes() {
    ClusterPredictor predictor =
        new ClusterPredictor(new KnownModel(false, false).result(), 0.9, 1);
    double fixed = BETA[0][0] + 2 * BETA[0][1];

    double known = Math.exp(fixed + 2 * SITE_SLOPES[0][1] + FIELD[0][1]);
    assertThat(predictor.expected(KnownModel.unit(2, "b", 10), 0).abundance().get(0))
        .isCloseTo(known, withinPercentage(1e-4));
    assertThat(predictor.expected(KnownModel.unit(2, "b", 10 + 1e-9), 0).abundance().get(0))
        .isCloseTo(known, withinPercentage(1e-4));
    double variance = 4 * SITE_SD[0] * SITE_SD[0] + FIELD_SD[0] * FIELD_SD[0];
    assertThat(predictor.expected(KnownModel.unit(2, "new", 1e6), 0).abundance().get(0))
        .isCloseTo(Math.exp(fixed + variance / 2), withinPercentage(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"false,false,new,3", "false,true,a,0", "true,false,b,10", "true,true,new,3"})
  void agreesWithDrawingEveryClump(boolean separate, boolean clumped, String site, double time) {
    KnownModel model = new KnownModel(separate, clumped);
    BruteForce bruteForce = new BruteForce(model);
    int[][][] units = new int[UNITS][][];
    Arrays.setAll(units, unit -> bruteForce.unit(1.5, site, time));
    FitResult fit = model.result();
    Design design = KnownModel.unit(1.5, site, time);

    UnitLaw law =
        StoredDraws.models(fit, 1).get(0).law(new FittedLevels(fit.design()).locate(design, 0));
    var clusters = new ClusterPredictor(fit, 0.8, 1).forecast(design, 0);
    List<ClumpLaw> clumps = ClumpLaw.ofClusters(fit);
    var random = Streams.of(3);
    double[] totals = new double[UNITS];
    for (int unit = 0; unit < UNITS; unit++) {
      IntToDoubleFunction rates = law.outcome(random);
      for (int cluster = 0; cluster < 2; cluster++) {
        totals[unit] += clumps.get(cluster).count(random, rates.applyAsDouble(cluster));
      }
    }
    assertOneLaw(totals, each(u -> sum(units[u][0]) + sum(units[u][1])));
    for (int cluster : new int[] {0, 1}) {
      assertForecasts(clusters.abundance().get(cluster), each(u -> sum(units[u][cluster])));
    }
    List<Forecast> cells = new CountPredictor(fit, 0.8, 1).forecast(design, 0);
    for (int s : new int[] {0, 1, 2}) {
      assertForecasts(cells.get(s), each(u -> units[u][0][s] + units[u][1][s]));
    }
  }

  @ParameterizedTest
  @CsvSource({"false,false", "true,true"})
  void effectsKeepEachUnitsOwnGroupAndPosition(boolean separate, boolean clumped) {
    FitResult fit = new KnownModel(separate, clumped).result();
    FittedLevels levels = new FittedLevels(fit.design());
    var units = List.of(levels.locate(fit.design(), 0), levels.locate(fit.design(), 1));
    // A covariate may also be a coordinate, and must not then move the unit in the field.
    List<Design> settings =
        List.of(
            KnownModel.design(new double[] {-1, -1}, List.of("a", "b"), new double[] {5, 5}),
            KnownModel.design(new double[] {2, 2}, List.of("a", "b"), new double[] {7, 7}));

    AverageResponse response =
        new AverageResponse(StoredDraws.models(fit, 4), units, settings, 0.9);

    ClusterPredictor predictor = new ClusterPredictor(fit, 0.9, 1);
    for (int setting = 0; setting < 2; setting++) {
      double x = settings.get(setting).value(0, 1);
      var a = predictor.expected(KnownModel.unit(x, "a", 0), 0);
      var b = predictor.expected(KnownModel.unit(x, "b", 10), 0);
      assertThat(response.abundance(setting, 1).mean())
          .isCloseTo((a.abundance().get(1) + b.abundance().get(1)) / 2, within(1e-9));
      assertThat(response.proportion(setting, 0).mean())
          .isCloseTo((a.proportion().get(0) + b.proportion().get(0)) / 2, within(1e-9));
    }
  }

  private static void assertForecasts(Forecast forecast, double[] seen) {
    double mean = Arrays.stream(seen).average().orElseThrow();
    double squares = Arrays.stream(seen).map(x -> (x - mean) * (x - mean)).sum();
    assertThat(forecast.expected().mean()).isCloseTo(mean, within(5 * Math.sqrt(squares) / UNITS));
    double[] ends = {forecast.predictive().lower(), forecast.predictive().upper()};
    for (int end = 0; end < 2; end++) {
      double level = 0.1 + 0.8 * end;
      assertThat(atMost(seen, ends[end])).isGreaterThan(level - 0.05);
      assertThat(atMost(seen, ends[end] - 1)).isLessThan(level + 0.05);
    }
  }

  private static void assertOneLaw(double[] one, double[] other) {
    for (int bound = 0; bound < 300; bound = 2 * bound + 1) {
      assertThat(atMost(one, bound))
          .isCloseTo(atMost(other, bound), within(5 * Math.sqrt(0.5 / UNITS)));
    }
  }

  private static double atMost(double[] values, double bound) {
    return Arrays.stream(values).filter(x -> x <= bound).count() / (double) values.length;
  }

  private static double[] each(IntToDoubleFunction ofUnit) {
    return IntStream.range(0, UNITS).mapToDouble(ofUnit).toArray();
  }

  private static int sum(int[] counts) {
    return Arrays.stream(counts).sum();
  }
}
