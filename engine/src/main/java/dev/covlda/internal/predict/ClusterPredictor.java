package dev.covlda.internal.predict;

import dev.covlda.Design;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.simulate.CountDraws;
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
   * One cluster in one unit.
   *
   * @param proportion expected: the cluster's part of the unit's expected total
   */
  public record Prediction(Forecast abundance, Forecast proportion) {}

  public ClusterPredictor(FitResult fit, double level, long seed) {
    this.draws = RegressionDraws.of(fit.draws(), OUTCOMES);
    this.level = level;
    this.seed = seed;
  }

  /** Returns a unit's prediction for each cluster. */
  public List<Prediction> predict(Design design, int unit) {
    int clusters = draws.layout().clusters();
    UniformRandomProvider random = Streams.of(seed, STREAM_KEY, unit);
    double[][] rates = new double[clusters][draws.size()];
    double[][] outcomes = new double[clusters][outcomesFor(draws)];
    for (int cluster = 0; cluster < clusters; cluster++) {
      for (int draw = 0; draw < draws.size(); draw++) {
        rates[cluster][draw] = draws.rate(draw, cluster, design, unit);
      }
      for (int outcome = 0; outcome < outcomes[cluster].length; outcome++) {
        int draw = outcome % draws.size();
        double rate =
            CountDraws.rate(random, rates[cluster][draw], draws.dispersion(draw, cluster));
        outcomes[cluster][outcome] = CountDraws.count(random, rate);
      }
    }
    double[][] rateShares = shares(rates);
    double[][] outcomeShares = shares(outcomes);
    return IntStream.range(0, clusters)
        .mapToObj(
            cluster ->
                new Prediction(
                    Forecast.of(rates[cluster], outcomes[cluster], level),
                    Forecast.of(rateShares[cluster], outcomeShares[cluster], level)))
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
