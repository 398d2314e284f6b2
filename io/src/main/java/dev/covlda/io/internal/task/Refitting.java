package dev.covlda.io.internal.task;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.Progress;
import dev.covlda.Warning;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.predict.CrossValidation;
import dev.covlda.internal.predict.Folds;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.AutomaticRun;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Cross-validates a fit by fitting it again for each of so many folds. */
public record Refitting(OpenFit fit, int folds) {
  public Refitting {
    checkFolds(folds);
    if (fit.result().facts().whole() != null) {
      throw new InputException(
          "--folds needs every unit, but this fit ran on Spark and keeps only a sample of them.");
    }
  }

  public static void checkFolds(int folds) {
    if (folds < 2) {
      throw new IllegalArgumentException("folds must be at least 2, not " + folds);
    }
  }

  public Scored atRandom() {
    List<Integer> units = IntStream.range(0, fit.result().counts().units()).boxed().toList();
    return run(Folds.ofGroups(units, folds, fit.seed));
  }

  public Scored byGroup(String name) {
    Column column = complete(name);
    List<?> keys =
        column.isNumeric()
            ? Arrays.stream(column.numbers()).mapToObj(number -> number + 0.0).toList()
            : column.texts();
    return run(Folds.ofGroups(keys, folds, fit.seed));
  }

  public Scored byBlock(List<String> names) {
    if (names.isEmpty()) {
      throw new IllegalArgumentException("blocks need at least one column of coordinates");
    }
    return run(Folds.ofBlocks(names.stream().map(this::coordinate).toList(), folds));
  }

  private double[] coordinate(String name) {
    Column column = complete(name);
    if (!column.isNumeric()) {
      throw new InputException(
          ("--fold-blocks needs numbers or dates, but " + Names.quote(name))
              + " holds text. For groups use --fold-groups.");
    }
    return column.numbers();
  }

  private Column complete(String name) {
    CovariateTable table = fit.stored.covariates();
    Column column = table.column(name);
    int[] missing = IntStream.range(0, column.size()).filter(column::isMissing).toArray();
    if (missing.length > 0) {
      throw new InputException(
          (Names.quote(name) + " cannot give the folds, as it has no value for ")
              + Names.some(Names.select(table.unitNames(), missing))
              + ". Choose another column, or fill it in and fit again.");
    }
    return column;
  }

  private Scored run(Folds division) {
    FitResult whole = fit.result();
    Settings settings =
        AutomaticRun.withFixedLength(whole.settings())
            .with(Settings.CLUSTERS, Optional.of(whole.clusters()))
            .with(Settings.SEED, fit.seed);
    Notices notices = fit.notices.fresh();
    check(division, notices);
    Series series = new Series(fit.listener, folds);
    CrossValidation result =
        CrossValidation.run(
            whole.counts(),
            this::design,
            division,
            (training, design, fold) -> {
              Consumer<Progress> listener = series.of(fold, "fold " + (fold + 1));
              RunControl control = RunControl.inMemory(fit.threads, listener, () -> false);
              return Fit.inMemory(training, design, settings, control);
            },
            fit.threads);
    long unscored = (long) result.sum(CrossValidation.Scored::unscored);
    if (unscored > 0) {
      notices.note(
          ("The deviance leaves out " + Names.amount(unscored, "token"))
              + " whose category occurs in one fold alone.");
    }
    return new Scored(
        result.devianceExplained(), result.standardError(), result.units().size(), notices, result);
  }

  private Design design(int[] units) {
    int[] totals = Arrays.stream(units).map(fit.result().counts()::unitTotal).toArray();
    return fit.stored.coding().apply(fit.stored.covariates().select(units), totals);
  }

  /** Finds, before any fit has taken its time, what would spoil the scores. */
  private void check(Folds division, Notices notices) {
    if (fit.stored.coding().needsTotals()) {
      notices.warn(
          Warning.Kind.MISLEADING_SCORE,
          "The formula uses .total, so the model is told each held-out unit's total and the column"
              + " means are not. That flatters the model.");
    }
    Counts counts = fit.result().counts();
    Design design = fit.result().design();
    int[] all = IntStream.range(0, counts.units()).toArray();
    for (int fold = 0; fold < folds; fold++) {
      int[] training = division.outside(fold);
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
        notices.warn(
            Warning.Kind.EXTRAPOLATION,
            ("Without fold " + (fold + 1) + " nothing varies in " + Names.some(unlearnt))
                + ", so that fold's predictions rest on the prior and may be far off.");
      }
    }
  }

  private static boolean isConstant(Design design, int term, int[] units) {
    double first = design.value(units[0], term);
    return Arrays.stream(units).allMatch(unit -> design.value(unit, term) == first);
  }
}
