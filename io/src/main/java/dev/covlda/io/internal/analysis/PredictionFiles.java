package dev.covlda.io.internal.analysis;

import dev.covlda.Design;
import dev.covlda.internal.predict.ClusterPredictor;
import dev.covlda.internal.predict.CountPredictor;
import dev.covlda.internal.predict.Forecast;
import dev.covlda.io.internal.output.CsvOutput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;

/**
 * Writes predictions unit by unit, so that no table is ever held whole.
 *
 * @param onUnit run each time a unit is finished in one of the passes
 */
public record PredictionFiles(Path folder, List<String> units, int threads, Runnable onUnit) {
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

  /** Writes each cluster's expected abundance and proportion, and their intervals. One pass. */
  public void writeClusters(ClusterPredictor predictor, Design design, int clusters) {
    List<String> header = intervalHeader("cluster");
    openPair(
        ABUNDANCE,
        PROPORTIONS,
        CsvOutput.clusterHeader("unit", clusters),
        means ->
            openPair(
                ABUNDANCE_INTERVALS,
                PROPORTION_INTERVALS,
                header,
                intervals ->
                    eachUnit(
                        unit -> predictor.predict(design, unit),
                        (predictions, unit) -> {
                          var abundance = predictions.stream().map(p -> p.abundance()).toList();
                          var proportion = predictions.stream().map(p -> p.proportion()).toList();
                          IntFunction<String> number = cluster -> Integer.toString(cluster + 1);
                          writeForecasts(means.get(0), intervals.get(0), unit, abundance, number);
                          writeForecasts(means.get(1), intervals.get(1), unit, proportion, number);
                        })));
  }

  /** Writes the expected count table. One pass. */
  public void writeCounts(CountPredictor predictor, Design design, List<String> categories) {
    CsvOutput.write(
        folder.resolve(EXPECTED_COUNTS),
        tableHeader(categories),
        csv ->
            eachUnit(
                unit -> predictor.expected(design, unit),
                (row, unit) -> writeRow(csv, unit, row.length, category -> row[category])));
  }

  /** Writes the expected count table and the intervals of every cell. One pass. */
  public void writeCountsWithIntervals(
      CountPredictor predictor, Design design, List<String> categories) {
    CsvOutput.write(
        folder.resolve(EXPECTED_COUNTS),
        tableHeader(categories),
        means ->
            CsvOutput.write(
                folder.resolve(COUNT_INTERVALS),
                intervalHeader("category"),
                intervals ->
                    eachUnit(
                        unit -> predictor.forecast(design, unit),
                        (row, unit) ->
                            writeForecasts(means, intervals, unit, row, categories::get))));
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
      String first, String second, List<String> header, Consumer<List<CsvOutput>> user) {
    CsvOutput.write(
        folder.resolve(first),
        header,
        one ->
            CsvOutput.write(folder.resolve(second), header, two -> user.accept(List.of(one, two))));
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
