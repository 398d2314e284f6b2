package dev.covlda.internal.predict;

import dev.covlda.Design;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.FitResult;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Predicts each cluster's abundance and proportion from covariates alone. Thread-safe. */
public final class ClusterPredictor {
  /** The simulated outcomes behind a predictive interval, at least; also the most draws used. */
  static final int OUTCOMES = 1000;

  /** With random terms, where a draw may need kriging and a dearer integral. */
  private static final int COSTLY_DRAWS = 500;

  private static final long STREAM_KEY = 0x636c757374657273L;

  private final List<ModelDraw> draws;
  private final FittedLevels levels;
  private final List<ClumpLaw> clumps;
  private final double level;
  private final long seed;

  /**
   * Something of each cluster in one unit.
   *
   * @param proportion expected: a cluster's part of the unit's expected total
   */
  public record Prediction<T>(List<T> abundance, List<T> proportion) {}

  public ClusterPredictor(FitResult fit, double level, long seed) {
    draws = StoredDraws.models(fit, fit.design().randomTerms().isEmpty() ? OUTCOMES : COSTLY_DRAWS);
    levels = new FittedLevels(fit.design());
    clumps = ClumpLaw.ofClusters(fit);
    this.level = level;
    this.seed = seed;
  }

  /** Returns a unit's expected values. */
  public Prediction<Double> expected(Design design, int unit) {
    double[][] tokens = expectedTokens(laws(design, unit));
    return new Prediction<>(means(tokens), means(shares(tokens)));
  }

  /** Returns a unit's expected values with their intervals, which is much slower. */
  public Prediction<Forecast> forecast(Design design, int unit) {
    UniformRandomProvider random = Streams.of(seed, STREAM_KEY, unit);
    List<UnitLaw> laws = laws(design, unit);
    double[][] tokens = expectedTokens(laws);
    IntToDoubleFunction[] rates = new IntToDoubleFunction[outcomesFor(laws.size())];
    Arrays.setAll(rates, outcome -> laws.get(outcome % laws.size()).outcome(random));
    double[][] outcomes = new double[tokens.length][rates.length];
    for (int cluster = 0; cluster < tokens.length; cluster++) {
      for (int outcome = 0; outcome < rates.length; outcome++) {
        outcomes[cluster][outcome] =
            clumps.get(cluster).count(random, rates[outcome].applyAsDouble(cluster));
      }
    }
    // First, since summarising the outcomes sorts them.
    List<Forecast> proportion = forecasts(shares(tokens), shares(outcomes));
    return new Prediction<>(forecasts(tokens, outcomes), proportion);
  }

  private List<UnitLaw> laws(Design design, int unit) {
    FittedLevels.Unit located = levels.locate(design, unit);
    return draws.stream().map(draw -> draw.law(located)).toList();
  }

  /** Returns {@code [cluster][draw]}. */
  private double[][] expectedTokens(List<UnitLaw> laws) {
    double[][] tokens = new double[clumps.size()][laws.size()];
    for (int draw = 0; draw < laws.size(); draw++) {
      double[] own = laws.get(draw).expectedTokens();
      for (int cluster = 0; cluster < own.length; cluster++) {
        tokens[cluster][draw] = own[cluster];
      }
    }
    return tokens;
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
  static int outcomesFor(int draws) {
    return ((OUTCOMES - 1) / draws + 1) * draws;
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
