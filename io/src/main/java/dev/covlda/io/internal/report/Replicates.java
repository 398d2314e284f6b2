package dev.covlda.io.internal.report;

import dev.covlda.internal.math.Streams;
import dev.covlda.internal.predict.RegressionDraws;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.simulate.CountDraws;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Tables simulated from the posterior for some units and categories. Each unit's rates are drawn
 * anew from its covariates, so its own counts have no say.
 *
 * <p>Given the rates every cell is Poisson. Totals and zeros are therefore drawn directly, each
 * from its exact law, at a cost that does not grow with the number of tokens.
 */
final class Replicates {
  static final int COUNT = 100;

  private static final int MOST_POSTERIOR_DRAWS = 50;
  private static final int MOST_FLOATS_READ = 1 << 24;
  private static final long STREAM_KEY = 0x636865636b73L;

  /** By replicate, then by chosen unit. Totals are over every category. */
  final double[][] unitTotals;

  /** By replicate, then by chosen unit: how many of the chosen categories it holds. */
  final double[][] unitRichness;

  /** By replicate, then by chosen category. Both are over the chosen units. */
  final double[][] categoryTotals;

  final double[][] categoryZeros;

  /** The posterior mean of lambda, by chosen unit and cluster. */
  final double[][] meanRates;

  private final FitResult fit;
  private final int[] units;
  private final int[] categories;

  Replicates(FitResult fit, int[] units, int[] categories) {
    this.fit = fit;
    this.units = units;
    this.categories = categories;
    unitTotals = new double[COUNT][units.length];
    unitRichness = new double[COUNT][units.length];
    categoryTotals = new double[COUNT][categories.length];
    categoryZeros = new double[COUNT][categories.length];
    meanRates = new double[units.length][fit.clusters()];

    Snapshots<float[]> stored = fit.compositions();
    int perChain = stored.length() == 0 ? fit.draws().length() : stored.length();
    long available = (long) fit.draws().chains() * perChain;
    long affordable = MOST_FLOATS_READ / fit.clusters() / fit.counts().categories();
    int used = (int) Math.min(available, Math.max(2, Math.min(MOST_POSTERIOR_DRAWS, affordable)));
    for (int draw = 0; draw < used; draw++) {
      long position = draw * available / used;
      simulateFrom((int) (position / perChain), (int) (position % perChain), draw, used);
    }
  }

  /** Makes every {@code step}-th replicate from one iteration's coefficients and compositions. */
  private void simulateFrom(int chain, int index, int first, int step) {
    Snapshots<float[]> stored = fit.compositions();
    // A fit stopped before its first stored composition still has their running mean.
    boolean paired = stored.length() > 0;
    double[][] row = new double[1][fit.draws().layout().columns()];
    fit.draws().read(chain, paired ? stored.draw(index) : index, row[0]);
    RegressionDraws draw = new RegressionDraws(fit.draws().layout(), row);
    float[] snapshot = paired ? stored.read(chain, index) : new float[0];

    double[][] composition = new double[fit.clusters()][categories.length];
    double[][] means = new double[units.length][fit.clusters()];
    for (int cluster = 0; cluster < composition.length; cluster++) {
      for (int at = 0; at < categories.length; at++) {
        composition[cluster][at] =
            paired
                ? snapshot[cluster * fit.counts().categories() + categories[at]]
                : fit.means().composition()[cluster][categories[at]];
      }
      for (int at = 0; at < units.length; at++) {
        means[at][cluster] = draw.rate(0, cluster, fit.design(), units[at]);
        meanRates[at][cluster] += means[at][cluster] / step;
      }
    }
    for (int replicate = first; replicate < COUNT; replicate += step) {
      simulate(replicate, draw, means, composition);
    }
  }

  private void simulate(
      int replicate, RegressionDraws draw, double[][] means, double[][] composition) {
    UniformRandomProvider random =
        Streams.of(fit.settings().get(Settings.SEED), STREAM_KEY, replicate);
    double[] cellRates = new double[categories.length];
    double[] categoryRates = new double[categories.length];
    for (int unit = 0; unit < units.length; unit++) {
      Arrays.fill(cellRates, 0);
      double unitRate = 0;
      for (int cluster = 0; cluster < composition.length; cluster++) {
        double rate = CountDraws.rate(random, means[unit][cluster], draw.dispersion(0, cluster));
        addScaled(cellRates, rate, composition[cluster]);
        unitRate += rate;
      }
      addScaled(categoryRates, 1, cellRates);
      unitTotals[replicate][unit] = CountDraws.count(random, unitRate);
      unitRichness[replicate][unit] = countPresent(random, cellRates, categoryZeros[replicate]);
    }
    for (int at = 0; at < categories.length; at++) {
      categoryTotals[replicate][at] = CountDraws.count(random, categoryRates[at]);
    }
  }

  static void addScaled(double[] sums, double factor, double[] values) {
    for (int at = 0; at < sums.length; at++) {
      sums[at] += factor * values[at];
    }
  }

  /** A cell is zero with probability exp(-rate), which lies between 1 - rate and 1 / (1 + rate). */
  private static int countPresent(UniformRandomProvider random, double[] rates, double[] zeros) {
    int present = 0;
    for (int at = 0; at < rates.length; at++) {
      double rate = rates[at];
      double uniform = random.nextDouble();
      if (uniform < 1 - rate || (uniform * (1 + rate) < 1 && uniform < Math.exp(-rate))) {
        zeros[at]++;
      } else {
        present++;
      }
    }
    return present;
  }
}
