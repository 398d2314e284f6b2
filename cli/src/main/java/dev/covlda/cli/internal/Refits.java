package dev.covlda.cli.internal;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.Progress;
import dev.covlda.cli.internal.options.FoldOptions;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.cli.internal.terminal.TextTable;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.predict.CrossValidation;
import dev.covlda.internal.predict.CrossValidation.Scored;
import dev.covlda.internal.predict.Folds;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.StoredFit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Cross-validates a stored fit by fitting it again for each fold, and shows the result. */
record Refits(int folds, long seed, CrossValidation result) {
  private static final int STEPS_PER_FIT = 1000;

  static Refits run(StoredFit stored, FoldOptions options, int threads, Terminal terminal) {
    FitResult fit = stored.result();
    if (fit.facts().whole() != null) {
      throw new InputException(
          "--folds needs every unit, but this fit ran on Spark and keeps only a sample of them.");
    }
    long seed = options.seedOr(fit.settings().get(Settings.SEED));
    Settings settings =
        fit.settings()
            .with(Settings.CLUSTERS, Optional.of(fit.clusters()))
            .with(Settings.SEED, seed);
    Folds folds = options.divide(stored.covariates(), seed);
    check(stored, folds, terminal);
    CrossValidation result;
    try (ProgressDisplay display = terminal.progress()) {
      result =
          CrossValidation.run(
              fit.counts(),
              units -> design(stored, units),
              folds,
              (training, design, fold) -> {
                Consumer<Progress> listener = step -> display.accept(overall(step, fold, folds));
                RunControl control = RunControl.inMemory(threads, listener, () -> false);
                return Fit.inMemory(training, design, settings, control);
              },
              threads);
    }
    long unscored = (long) result.sum(Scored::unscored);
    if (unscored > 0) {
      terminal.note(
          ("The deviance leaves out " + Names.amount(unscored, "token"))
              + " whose category occurs in one fold alone.");
    }
    return new Refits(folds.count(), seed, result);
  }

  private static Design design(StoredFit stored, int[] units) {
    int[] totals = Arrays.stream(units).map(stored.result().counts()::unitTotal).toArray();
    return stored.coding().apply(stored.covariates().select(units), totals);
  }

  private static Progress overall(Progress step, int fold, Folds folds) {
    long within = STEPS_PER_FIT * step.done() / Math.max(1, step.total());
    return new Progress(
        "fold " + (fold + 1),
        (long) STEPS_PER_FIT * fold + within,
        (long) STEPS_PER_FIT * folds.count());
  }

  /** Finds, before any fit has taken its time, what would spoil the scores. */
  private static void check(StoredFit stored, Folds folds, Terminal terminal) {
    if (stored.coding().needsTotals()) {
      terminal.warn(
          "The formula uses .total, so the model is told each held-out unit's total and the column"
              + " means are not. That flatters the model.");
    }
    Counts counts = stored.result().counts();
    Design design = stored.result().design();
    int[] all = IntStream.range(0, counts.units()).toArray();
    for (int fold = 0; fold < folds.count(); fold++) {
      int[] training = folds.outside(fold);
      if (Arrays.stream(training).allMatch(unit -> counts.unitTotal(unit) == 0)) {
        throw new InputException(
            "Fold " + (fold + 1) + " holds every token, which leaves nothing to fit.");
      }
      List<String> unlearnt =
          IntStream.range(0, design.terms().size())
              .filter(term -> isConstant(design, term, training) && !isConstant(design, term, all))
              .mapToObj(design.terms()::get)
              .toList();
      if (!unlearnt.isEmpty()) {
        terminal.warn(
            ("Without fold " + (fold + 1) + " nothing varies in " + Names.some(unlearnt))
                + ", so that fold's predictions rest on the prior and may be far off.");
      }
    }
  }

  private static boolean isConstant(Design design, int term, int[] units) {
    double first = design.value(units[0], term);
    return Arrays.stream(units).allMatch(unit -> design.value(unit, term) == first);
  }

  Json json() {
    return new Json()
        .put("folds", folds)
        .put("seed", seed)
        .putAll(json(result))
        .put("deviance_explained_se", result.standardError())
        .put("by_fold", IntStream.range(0, folds).mapToObj(f -> json(result.fold(f))).toList());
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
    for (int fold = 0; fold < folds; fold++) {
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
