package dev.covlda.internal.predict;

import dev.covlda.Design;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.simulate.CountDraws;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Predicts each cluster's abundance and proportion from covariates alone. Thread-safe. */
public final class ClusterPredictor {
  /** The simulated outcomes behind a predictive interval, at least; also the most draws used. */
  static final int OUTCOMES = 1000;

  private static final long STREAM_KEY = 0x636c757374657273L;

  private final RegressionDraws draws;
  private final double level;
  private final long seed;

  /**
   * Something of each cluster in one unit.
   *
   * @param proportion expected: a cluster's part of the unit's expected total
   */
  public record Prediction<T>(List<T> abundance, List<T> proportion) {}

  public ClusterPredictor(FitResult fit, double level, long seed) {
    this.draws = RegressionDraws.of(fit.draws(), OUTCOMES);
    this.level = level;
    this.seed = seed;
  }

  /** Returns a unit's expected values. */
  public Prediction<Double> expected(Design design, int unit) {
    double[][] rates = rates(design, unit);
    return new Prediction<>(means(rates), means(shares(rates)));
  }

  /** Returns a unit's expected values with their intervals, which is much slower. */
  public Prediction<Forecast> forecast(Design design, int unit) {
    UniformRandomProvider random = Streams.of(seed, STREAM_KEY, unit);
    double[][] rates = rates(design, unit);
    double[][] outcomes = new double[rates.length][outcomesFor(draws)];
    for (int cluster = 0; cluster < rates.length; cluster++) {
      for (int outcome = 0; outcome < outcomes[cluster].length; outcome++) {
        int draw = outcome % draws.size();
        double rate =
            CountDraws.rate(random, rates[cluster][draw], draws.dispersion(draw, cluster));
        outcomes[cluster][outcome] = CountDraws.count(random, rate);
      }
    }
    // First, since summarising the outcomes sorts them.
    List<Forecast> proportion = forecasts(shares(rates), shares(outcomes));
    return new Prediction<>(forecasts(rates, outcomes), proportion);
  }

  private double[][] rates(Design design, int unit) {
    double[][] rates = new double[draws.layout().clusters()][draws.size()];
    for (int draw = 0; draw < draws.size(); draw++) {
      for (int cluster = 0; cluster < rates.length; cluster++) {
        rates[cluster][draw] = draws.rate(draw, cluster, design, unit);
      }
    }
    return rates;
  }

  private static List<Double> means(double[][] byCluster) {
    return Arrays.stream(byCluster).map(Band::average).toList();
  }

  private List<Forecast> forecasts(double[][] expected, double[][] outcomes) {
    return IntStream.range(0, expected.length)
        .mapToObj(cluster -> Forecast.of(expected[cluster], outcomes[cluster], level))
        .toList();
  }

  /** Returns a number of outcomes that uses every draw equally often. */
  static int outcomesFor(RegressionDraws draws) {
    return ((OUTCOMES - 1) / draws.size() + 1) * draws.size();
  }

  /** Divides each column by its sum. An empty outcome has no proportions, and gives NaN. */
  private static double[][] shares(double[][] byCluster) {
    double[][] shares = new double[byCluster.length][byCluster[0].length];
    for (int column = 0; column < shares[0].length; column++) {
      double total = 0;
      for (double[] values : byCluster) {
        total += values[column];
      }
      for (int cluster = 0; cluster < shares.length; cluster++) {
        shares[cluster][column] = byCluster[cluster][column] / total;
      }
    }
    return shares;
  }
}
