package dev.covlda.internal.predict;

import dev.covlda.Design;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.FitResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** Predicts the count table from covariates alone. Thread-safe. */
public final class CountPredictor {
  private static final int MOST_DRAWS = 400;
  private static final long STREAM_KEY = 0x636f756e7473L;

  private final List<StoredDraws.Full> draws;
  private final FittedLevels levels;
  private final int clusters;
  private final int categories;
  private final double level;
  private final long seed;

  public CountPredictor(FitResult fit, double level, long seed) {
    this.level = level;
    this.seed = seed;
    clusters = fit.clusters();
    categories = fit.counts().categories();
    draws = StoredDraws.withCompositions(fit).spread(MOST_DRAWS, fit.draws().chains());
    levels = new FittedLevels(fit.design());
  }

  /** Returns the number of posterior draws behind each prediction. */
  public int draws() {
    return draws.size();
  }

  /** Returns a unit's expected count of each category. */
  public double[] expected(Design design, int unit) {
    double[] expected = new double[categories];
    List<UnitLaw> laws = laws(design, unit);
    for (int draw = 0; draw < laws.size(); draw++) {
      float[] composition = draws.get(draw).composition();
      double[] tokens = laws.get(draw).expectedTokens();
      for (int cluster = 0; cluster < clusters; cluster++) {
        double weight = tokens[cluster] / laws.size();
        int start = cluster * categories;
        for (int category = 0; category < categories; category++) {
          expected[category] += weight * composition[start + category];
        }
      }
    }
    return expected;
  }

  /** Returns a unit's expected count of each category with its intervals, which is much slower. */
  public List<Forecast> forecast(Design design, int unit) {
    UniformRandomProvider random = Streams.of(seed, STREAM_KEY, unit);
    List<UnitLaw> laws = laws(design, unit);
    double[][] tokens = laws.stream().map(UnitLaw::expectedTokens).toArray(double[][]::new);
    double[][] unitRates = new double[ClusterPredictor.outcomesFor(laws.size())][clusters];
    for (int outcome = 0; outcome < unitRates.length; outcome++) {
      Arrays.setAll(unitRates[outcome], laws.get(outcome % laws.size()).outcome(random));
    }
    List<Forecast> forecasts = new ArrayList<>(categories);
    double[] expected = new double[laws.size()];
    ClumpLaw[] clumps = new ClumpLaw[laws.size()];
    double[] outcomes = new double[unitRates.length];
    for (int category = 0; category < categories; category++) {
      for (int draw = 0; draw < expected.length; draw++) {
        expected[draw] = mix(tokens[draw], draw, category);
        clumps[draw] = ClumpLaw.ofSize(draws.get(draw).clumpSize(category));
      }
      for (int outcome = 0; outcome < outcomes.length; outcome++) {
        int draw = outcome % expected.length;
        outcomes[outcome] = clumps[draw].count(random, mix(unitRates[outcome], draw, category));
      }
      forecasts.add(Forecast.of(expected, outcomes, level));
    }
    return forecasts;
  }

  private double mix(double[] rates, int draw, int category) {
    float[] composition = draws.get(draw).composition();
    double sum = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      sum += rates[cluster] * composition[cluster * categories + category];
    }
    return sum;
  }

  private List<UnitLaw> laws(Design design, int unit) {
    FittedLevels.Unit located = levels.locate(design, unit);
    return draws.stream().map(draw -> draw.model().law(located)).toList();
  }
}
