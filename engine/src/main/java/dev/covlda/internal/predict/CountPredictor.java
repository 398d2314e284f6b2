package dev.covlda.internal.predict;

import dev.covlda.Design;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.internal.simulate.CountDraws;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Predicts the count table from covariates alone. Each stored draw of the compositions is paired
 * with the coefficients of the same iteration, as the two are correlated. Thread-safe.
 */
public final class CountPredictor {
  private static final int MOST_DRAWS = 400;
  private static final int FLOATS_IN_MEMORY = 1 << 24;
  private static final long STREAM_KEY = 0x636f756e7473L;

  private final RegressionDraws draws;

  /** Laid out as {@code [draw][cluster * categories + category]}. */
  private final float[][] compositions;

  private final int clusters;
  private final int categories;
  private final double level;
  private final long seed;

  public CountPredictor(FitResult fit, double level, long seed) {
    this.level = level;
    this.seed = seed;
    clusters = fit.clusters();
    categories = fit.counts().categories();
    Snapshots<float[]> stored = fit.compositions();
    long available = (long) fit.draws().chains() * stored.length();
    int affordable = Math.max(fit.draws().chains(), FLOATS_IN_MEMORY / clusters / categories);
    int used = (int) Math.min(available, Math.min(MOST_DRAWS, affordable));
    double[][] rows = new double[used][fit.draws().layout().columns()];
    compositions = new float[used][];
    for (int row = 0; row < used; row++) {
      long position = row * available / used;
      int chain = (int) (position / stored.length());
      int snapshot = (int) (position % stored.length());
      fit.draws().read(chain, stored.draw(snapshot), rows[row]);
      compositions[row] = stored.read(chain, snapshot);
    }
    draws = new RegressionDraws(fit.draws().layout(), rows);
  }

  /** Returns the number of posterior draws behind each prediction. */
  public int draws() {
    return draws.size();
  }

  /** Returns a unit's expected count of each category. */
  public double[] expected(Design design, int unit) {
    double[] expected = new double[categories];
    double[][] rates = rates(design, unit);
    for (int draw = 0; draw < rates.length; draw++) {
      float[] composition = compositions[draw];
      for (int cluster = 0; cluster < clusters; cluster++) {
        double weight = rates[draw][cluster] / rates.length;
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
    double[][] rates = rates(design, unit);
    double[][] unitRates = new double[ClusterPredictor.outcomesFor(draws)][clusters];
    for (int outcome = 0; outcome < unitRates.length; outcome++) {
      int draw = outcome % rates.length;
      for (int cluster = 0; cluster < clusters; cluster++) {
        unitRates[outcome][cluster] =
            CountDraws.rate(random, rates[draw][cluster], draws.dispersion(draw, cluster));
      }
    }
    List<Forecast> forecasts = new ArrayList<>(categories);
    double[] expected = new double[rates.length];
    double[] outcomes = new double[unitRates.length];
    for (int category = 0; category < categories; category++) {
      for (int draw = 0; draw < rates.length; draw++) {
        expected[draw] = mix(rates[draw], draw, category);
      }
      for (int outcome = 0; outcome < outcomes.length; outcome++) {
        double rate = mix(unitRates[outcome], outcome % rates.length, category);
        outcomes[outcome] = CountDraws.count(random, rate);
      }
      forecasts.add(Forecast.of(expected, outcomes, level));
    }
    return forecasts;
  }

  private double mix(double[] rates, int draw, int category) {
    double sum = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      sum += rates[cluster] * compositions[draw][cluster * categories + category];
    }
    return sum;
  }

  private double[][] rates(Design design, int unit) {
    double[][] rates = new double[draws.size()][clusters];
    for (int draw = 0; draw < rates.length; draw++) {
      for (int cluster = 0; cluster < clusters; cluster++) {
        rates[draw][cluster] = draws.rate(draw, cluster, design, unit);
      }
    }
    return rates;
  }
}
