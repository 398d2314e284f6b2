package dev.covlda.io.internal.report;

import dev.covlda.Counts;
import dev.covlda.internal.predict.Band;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.summary.Categories;
import dev.covlda.io.internal.output.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/** Posterior predictive checks: the data beside tables simulated from the fit. */
final class CheckData {
  private static final int MOST_RATES = 4000;
  private static final int LEAST_UNITS = 200;
  private static final int MOST_UNITS = 500;
  private static final int MOST_CELLS = 60_000;
  private static final int MOST_CATEGORIES = 300;
  private static final int PERCENTILES = 50;

  /** Predictions are grouped by their logarithm, from 0.001 up, three groups to a power of ten. */
  private static final int GROUPS = 40;

  private static final double LEAST_PREDICTION = 0.001;
  private static final int LEAST_GROUP_SIZE = 20;

  private final FitResult fit;
  private final double level;
  private final int[] units;
  private final int[] categories;

  /** The data, by chosen unit and chosen category. */
  private final double[][] observed;

  private final Replicates replicates;

  private CheckData(FitResult fit, double level) {
    this.fit = fit;
    this.level = level;
    Counts counts = fit.counts();
    int most = Compact.affordable(MOST_RATES, fit.clusters(), LEAST_UNITS, MOST_UNITS);
    units = Compact.sample(counts.units(), most);
    categories =
        chooseCategories(counts, Compact.affordable(MOST_CELLS, units.length, 1, MOST_CATEGORIES));
    observed = new double[units.length][categories.length];
    int[] column = new int[counts.categories()];
    Arrays.fill(column, -1);
    for (int at = 0; at < categories.length; at++) {
      column[categories[at]] = at;
    }
    for (int row = 0; row < units.length; row++) {
      for (int cell = counts.firstCell(units[row]);
          cell < counts.firstCell(units[row] + 1);
          cell++) {
        if (column[counts.category(cell)] >= 0) {
          observed[row][column[counts.category(cell)]] = counts.count(cell);
        }
      }
    }
    replicates = new Replicates(fit, units, categories);
  }

  static Json of(FitResult fit, double level) {
    return new CheckData(fit, level).json();
  }

  /** Takes the commonest categories for half the places, and spreads the rest over all ranks. */
  private static int[] chooseCategories(Counts counts, int most) {
    double[] totals = new double[counts.categories()];
    Arrays.setAll(totals, counts::categoryTotal);
    int[] ranked = Categories.top(totals, totals.length);
    int[] chosen = Arrays.copyOf(ranked, Math.min(most, ranked.length));
    int half = chosen.length / 2;
    for (int at = half; at < chosen.length; at++) {
      long past = (long) (at - half) * (ranked.length - half) / (chosen.length - half);
      chosen[at] = ranked[half + (int) past];
    }
    return chosen;
  }

  private Json json() {
    double[] totals = Arrays.stream(units).mapToDouble(fit.counts()::unitTotal).toArray();
    double[] richness = new double[units.length];
    double[] categoryTotals = new double[categories.length];
    double[] zeros = new double[categories.length];
    for (int row = 0; row < units.length; row++) {
      for (int at = 0; at < categories.length; at++) {
        categoryTotals[at] += observed[row][at];
        richness[row] += observed[row][at] > 0 ? 1 : 0;
        zeros[at] += observed[row][at] > 0 ? 0 : 1;
      }
    }
    double[][] simulated = replicates.unitTotals;
    return new Json()
        .put("replicates", Replicates.COUNT)
        .put("units", Compact.names(fit.counts().unitNames(), units))
        .put("categories", Compact.names(fit.counts().categoryNames(), categories))
        .put("meanTotal", statistic(totals, simulated, CheckData::mean))
        .put("spread", statistic(totals, simulated, CheckData::standardDeviation))
        .put("emptyUnits", statistic(totals, simulated, CheckData::zeroShare))
        .put("zeroCells", statistic(zeros, replicates.categoryZeros, z -> mean(z) / units.length))
        .put("totalCurve", compare(totals, simulated, CheckData::percentiles))
        .put("richnessCurve", compare(richness, replicates.unitRichness, CheckData::percentiles))
        .put("unitTotals", compare(totals, simulated, row -> row).put("mean", expectedTotals()))
        .put("categoryTotals", compare(categoryTotals, replicates.categoryTotals, row -> row))
        .put("categoryZeros", compare(zeros, replicates.categoryZeros, row -> row))
        .put("cells", cellGroups());
  }

  /** The mean of the replicates would add their noise to a unit's prediction. */
  private double[] expectedTotals() {
    return Compact.numbers(units.length, row -> Arrays.stream(replicates.meanRates[row]).sum());
  }

  private Json statistic(double[] data, double[][] simulated, ToDoubleFunction<double[]> measure) {
    return Compact.band(Band.of(Arrays.stream(simulated).mapToDouble(measure).toArray(), level))
        .put("observed", Compact.number(measure.applyAsDouble(data)));
  }

  /** Returns each value of a measure of the data, with its band over the replicates. */
  private Json compare(double[] data, double[][] simulated, UnaryOperator<double[]> measure) {
    double[] actual = measure.apply(data);
    double[][] rows = Arrays.stream(simulated).map(measure).toArray(double[][]::new);
    List<Band> bands = new ArrayList<>();
    double[] values = new double[rows.length];
    for (int at = 0; at < actual.length; at++) {
      for (int replicate = 0; replicate < rows.length; replicate++) {
        values[replicate] = rows[replicate][at];
      }
      bands.add(Band.of(values, level));
    }
    return Compact.bands(bands).put("observed", actual);
  }

  /** Returns the mean observed count among cells with like predictions from covariates alone. */
  private List<Json> cellGroups() {
    double[][] composition = new double[fit.clusters()][];
    Arrays.setAll(
        composition,
        k -> Arrays.stream(categories).mapToDouble(s -> fit.means().composition()[k][s]).toArray());
    int[] cells = new int[GROUPS];
    double[] predictedSums = new double[GROUPS];
    double[] observedSums = new double[GROUPS];
    for (int row = 0; row < units.length; row++) {
      double[] predicted = new double[categories.length];
      for (int cluster = 0; cluster < composition.length; cluster++) {
        Replicates.addScaled(predicted, replicates.meanRates[row][cluster], composition[cluster]);
      }
      for (int at = 0; at < predicted.length; at++) {
        double steps = 3 * Math.log10(predicted[at] / LEAST_PREDICTION);
        int group = (int) Math.max(0, Math.min(GROUPS - 1, steps));
        cells[group]++;
        predictedSums[group] += predicted[at];
        observedSums[group] += observed[row][at];
      }
    }
    List<Json> groups = new ArrayList<>();
    int least = Math.min(LEAST_GROUP_SIZE, Arrays.stream(cells).max().orElseThrow());
    for (int group = 0; group < GROUPS; group++) {
      if (cells[group] >= least) {
        groups.add(
            new Json()
                .put("cells", cells[group])
                .put("mean", Compact.number(predictedSums[group] / cells[group]))
                .put("observed", Compact.number(observedSums[group] / cells[group])));
      }
    }
    return groups;
  }

  /** Returns the 1st, 3rd and so on to the 99th percentile. */
  private static double[] percentiles(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double[] percentiles = new double[PERCENTILES];
    Arrays.setAll(percentiles, at -> sorted[(int) ((at + 0.5) / PERCENTILES * sorted.length)]);
    return percentiles;
  }

  private static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / values.length;
  }

  static double standardDeviation(double[] values) {
    double mean = mean(values);
    double squares = 0;
    for (double value : values) {
      squares += (value - mean) * (value - mean);
    }
    return Math.sqrt(squares / Math.max(1, values.length - 1));
  }

  private static double zeroShare(double[] values) {
    int zeros = 0;
    for (double value : values) {
      zeros += value == 0 ? 1 : 0;
    }
    return zeros / (double) values.length;
  }
}
