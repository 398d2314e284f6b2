package dev.covlda.io.internal.analysis;

import dev.covlda.Design;
import dev.covlda.internal.predict.ClusterPredictor;
import dev.covlda.internal.predict.CountPredictor;
import dev.covlda.internal.predict.Forecast;
import dev.covlda.io.internal.output.CsvOutput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;

/**
 * Writes predictions unit by unit, so that no table is ever held whole.
 *
 * @param onUnit run each time a unit is finished in one of the passes
 */
public record PredictionFiles(
    Path folder, Design design, List<String> units, int threads, Runnable onUnit) {
  public static final String ABUNDANCE = "abundance.csv";
  public static final String PROPORTIONS = "proportions.csv";
  public static final String ABUNDANCE_INTERVALS = "abundance_intervals.csv";
  public static final String PROPORTION_INTERVALS = "proportion_intervals.csv";
  public static final String EXPECTED_COUNTS = "expected_counts.csv";
  public static final String COUNT_INTERVALS = "count_intervals.csv";

  /** Every file that a prediction may write. */
  public static final List<String> NAMES =
      List.of(
          ABUNDANCE,
          PROPORTIONS,
          ABUNDANCE_INTERVALS,
          PROPORTION_INTERVALS,
          EXPECTED_COUNTS,
          COUNT_INTERVALS);

  /** Writes each cluster's expected abundance and proportion, in one pass. */
  public void writeClusters(ClusterPredictor predictor, int clusters, boolean withIntervals) {
    openPair(
        ABUNDANCE,
        PROPORTIONS,
        CsvOutput.clusterHeader("unit", clusters),
        (abundance, proportion) -> {
          if (withIntervals) {
            writeClusterForecasts(predictor, abundance, proportion);
            return;
          }
          eachUnit(
              unit -> predictor.expected(design, unit),
              (row, unit) -> {
                writeRow(abundance, unit, clusters, row.abundance()::get);
                writeRow(proportion, unit, clusters, row.proportion()::get);
              });
        });
  }

  private void writeClusterForecasts(
      ClusterPredictor predictor, CsvOutput abundance, CsvOutput proportion) {
    IntFunction<String> number = cluster -> Integer.toString(cluster + 1);
    openPair(
        ABUNDANCE_INTERVALS,
        PROPORTION_INTERVALS,
        intervalHeader("cluster"),
        (abundanceIntervals, proportionIntervals) ->
            eachUnit(
                unit -> predictor.forecast(design, unit),
                (row, unit) -> {
                  writeForecasts(abundance, abundanceIntervals, unit, row.abundance(), number);
                  writeForecasts(proportion, proportionIntervals, unit, row.proportion(), number);
                }));
  }

  /** Writes the expected count table, in one pass. */
  public void writeCounts(
      CountPredictor predictor, List<String> categories, boolean withIntervals) {
    CsvOutput.write(
        folder.resolve(EXPECTED_COUNTS),
        tableHeader(categories),
        means -> {
          if (withIntervals) {
            writeCountForecasts(predictor, categories, means);
            return;
          }
          eachUnit(
              unit -> predictor.expected(design, unit),
              (row, unit) -> writeRow(means, unit, row.length, category -> row[category]));
        });
  }

  private void writeCountForecasts(
      CountPredictor predictor, List<String> categories, CsvOutput means) {
    CsvOutput.write(
        folder.resolve(COUNT_INTERVALS),
        intervalHeader("category"),
        intervals ->
            eachUnit(
                unit -> predictor.forecast(design, unit),
                (row, unit) -> writeForecasts(means, intervals, unit, row, categories::get)));
  }

  private <T> void eachUnit(IntFunction<T> predict, ObjIntConsumer<T> write) {
    InOrder.run(
        threads,
        units.size(),
        predict,
        (prediction, unit) -> {
          write.accept(prediction, unit);
          onUnit.run();
        });
  }

  private void openPair(
      String first, String second, List<String> header, BiConsumer<CsvOutput, CsvOutput> user) {
    CsvOutput.write(
        folder.resolve(first),
        header,
        one -> CsvOutput.write(folder.resolve(second), header, two -> user.accept(one, two)));
  }

  private void writeForecasts(
      CsvOutput means,
      CsvOutput intervals,
      int unit,
      List<Forecast> row,
      IntFunction<String> name) {
    writeRow(means, unit, row.size(), column -> row.get(column).expected().mean());
    for (int column = 0; column < row.size(); column++) {
      Forecast forecast = row.get(column);
      intervals.text(units.get(unit)).text(name.apply(column));
      intervals.number((float) forecast.expected().mean());
      intervals.number((float) forecast.expected().lower());
      intervals.number((float) forecast.expected().upper());
      intervals.number((float) forecast.predictive().lower());
      intervals.number((float) forecast.predictive().upper()).endRow();
    }
  }

  private void writeRow(CsvOutput csv, int unit, int columns, IntToDoubleFunction value) {
    csv.text(units.get(unit));
    for (int column = 0; column < columns; column++) {
      csv.number((float) value.applyAsDouble(column));
    }
    csv.endRow();
  }

  private static List<String> tableHeader(List<String> categories) {
    List<String> header = new ArrayList<>(categories);
    header.add(0, "unit");
    return header;
  }

  private static List<String> intervalHeader(String key) {
    return List.of("unit", key, "mean", "lower", "upper", "predictive_lower", "predictive_upper");
  }
}
