package dev.covlda.cli.internal;

import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.cli.internal.terminal.TextTable;
import dev.covlda.internal.predict.CrossValidation;
import dev.covlda.internal.predict.CrossValidation.Scored;
import dev.covlda.io.internal.output.Json;
import java.util.stream.IntStream;

/** Shows the result of a cross-validation. */
record FoldScores(long seed, CrossValidation result) {
  private int folds() {
    return result.units().stream().mapToInt(Scored::fold).max().orElseThrow() + 1;
  }

  Json json() {
    return new Json()
        .put("folds", folds())
        .put("seed", seed)
        .putAll(json(result))
        .put("deviance_explained_se", result.standardError())
        .put("by_fold", IntStream.range(0, folds()).mapToObj(f -> json(result.fold(f))).toList());
  }

  private static Json json(CrossValidation part) {
    return new Json()
        .put("units", part.units().size())
        .put("deviance", part.sum(Scored::deviance))
        .put("column_means_deviance", part.sum(Scored::baselineDeviance))
        .put("deviance_explained", part.devianceExplained())
        .put("total_ratio", part.totalRatio())
        .put("column_means_total_ratio", part.baselineTotalRatio());
  }

  void print(Terminal terminal) {
    TextTable table =
        new TextTable(
            "fold", "units", "deviance", "of column means", "explained", "predicted/observed");
    for (int fold = 0; fold < folds(); fold++) {
      addRow(table, Integer.toString(fold + 1), result.fold(fold));
    }
    addRow(table, "all", result);
    terminal.result("");
    terminal.result(table);
    terminal.result("");
    terminal.result(
        ("Poisson deviance explained: " + TextTable.format("%.3f", result.devianceExplained()))
            + (" (standard error " + TextTable.format("%.3f", result.standardError()))
            + "; the column means score 0)");
    terminal.result(
        ("Predicted over observed tokens: " + TextTable.format("%.3f", result.totalRatio()))
            + (" (column means: " + TextTable.format("%.3f", result.baselineTotalRatio()) + ")"));
  }

  private static void addRow(TextTable table, String name, CrossValidation part) {
    table.row(
        name,
        part.units().size(),
        TextTable.format("%.6g", part.sum(Scored::deviance)),
        TextTable.format("%.6g", part.sum(Scored::baselineDeviance)),
        part.devianceExplained(),
        part.totalRatio());
  }
}
