package dev.covlda.io.internal.report;

import dev.covlda.internal.math.Streams;
import dev.covlda.internal.predict.ClumpLaw;
import dev.covlda.internal.predict.FittedLevels;
import dev.covlda.internal.predict.StoredDraws;
import dev.covlda.internal.predict.UnitLaw;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.simulate.CountDraws;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Tables simulated from the posterior for some units and categories. Each unit's rates are drawn
 * anew from its covariates and the fitted effects of its groups and position.
 *
 * <p>Given the rates every cell holds a Poisson number of clumps. Totals and zeros are therefore
 * drawn directly, each from its own law, at a cost that does not grow with the number of tokens.
 */
final class Replicates {
  static final int COUNT = 100;

  private static final int MOST_POSTERIOR_DRAWS = 50;
  private static final long STREAM_KEY = 0x636865636b73L;

  /** By replicate, then by chosen unit. Totals are over every category. */
  final double[][] unitTotals;

  /** By replicate, then by chosen unit: how many of the chosen categories it holds. */
  final double[][] unitRichness;

  /** By replicate, then by chosen category. Both are over the chosen units. */
  final double[][] categoryTotals;

  final double[][] categoryZeros;

  /** The posterior mean of the expected tokens, by chosen unit and cluster. */
  final double[][] meanRates;

  private final FitResult fit;
  private final List<FittedLevels.Unit> units;
  private final List<ClumpLaw> clumps;
  private final int[] categories;

  Replicates(FitResult fit, int[] units, int[] categories) {
    this.fit = fit;
    FittedLevels levels = new FittedLevels(fit.design());
    this.units = Arrays.stream(units).mapToObj(unit -> levels.locate(fit.design(), unit)).toList();
    clumps = ClumpLaw.ofClusters(fit);
    this.categories = categories;
    unitTotals = new double[COUNT][units.length];
    unitRichness = new double[COUNT][units.length];
    categoryTotals = new double[COUNT][categories.length];
    categoryZeros = new double[COUNT][categories.length];
    meanRates = new double[units.length][fit.clusters()];

    List<StoredDraws.Full> draws =
        StoredDraws.withCompositions(fit).spread(MOST_POSTERIOR_DRAWS, 2);
    for (int draw = 0; draw < draws.size(); draw++) {
      simulateFrom(draws.get(draw), draw, draws.size());
    }
  }

  /** Makes every {@code step}-th replicate from one posterior draw. */
  private void simulateFrom(StoredDraws.Full draw, int first, int step) {
    double[][] composition = new double[fit.clusters()][categories.length];
    for (int cluster = 0; cluster < composition.length; cluster++) {
      int start = cluster * fit.counts().categories();
      Arrays.setAll(composition[cluster], at -> draw.composition()[start + categories[at]]);
    }
    double[] sizes = Arrays.stream(categories).mapToDouble(draw::clumpSize).toArray();
    List<UnitLaw> laws = units.stream().map(draw.model()::law).toList();
    for (int unit = 0; unit < meanRates.length; unit++) {
      addScaled(meanRates[unit], 1.0 / step, laws.get(unit).expectedTokens());
    }
    for (int replicate = first; replicate < COUNT; replicate += step) {
      simulate(replicate, laws, composition, sizes);
    }
  }

  private void simulate(int replicate, List<UnitLaw> laws, double[][] composition, double[] sizes) {
    UniformRandomProvider random =
        Streams.of(fit.settings().get(Settings.SEED), STREAM_KEY, replicate);
    double[] cellRates = new double[categories.length];
    double[] categoryRates = new double[categories.length];
    for (int unit = 0; unit < laws.size(); unit++) {
      Arrays.fill(cellRates, 0);
      double unitRate = 0;
      IntToDoubleFunction outcome = laws.get(unit).outcome(random);
      for (int cluster = 0; cluster < composition.length; cluster++) {
        double rate = outcome.applyAsDouble(cluster);
        addScaled(cellRates, rate, composition[cluster]);
        unitRate += clumps.get(cluster).poissonRate(random, rate);
      }
      addScaled(categoryRates, 1, cellRates);
      unitTotals[replicate][unit] = CountDraws.count(random, unitRate);
      unitRichness[replicate][unit] =
          countPresent(random, cellRates, sizes, categoryZeros[replicate]);
    }
    for (int at = 0; at < categories.length; at++) {
      categoryTotals[replicate][at] = ClumpLaw.ofSize(sizes[at]).count(random, categoryRates[at]);
    }
  }

  static void addScaled(double[] sums, double factor, double[] values) {
    for (int at = 0; at < sums.length; at++) {
      sums[at] += factor * values[at];
    }
  }

  /**
   * With a rate of clumps, a cell is zero with chance exp(-rate), which lies between 1 - rate and 1
   * / (1 + rate).
   */
  private static int countPresent(
      UniformRandomProvider random, double[] rates, double[] sizes, double[] zeros) {
    int present = 0;
    for (int at = 0; at < rates.length; at++) {
      double rate = rates[at] / sizes[at];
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
