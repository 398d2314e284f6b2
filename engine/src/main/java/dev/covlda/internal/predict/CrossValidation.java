package dev.covlda.internal.predict;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.result.FitResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * How well whole units are predicted from their covariates, by fits that never saw their counts.
 * The yardstick gives every unit the column means of those fits' counts.
 */
public record CrossValidation(List<Scored> units) {
  /** Fits the model to all folds but one. */
  public interface Fitter {
    FitResult fit(Counts training, Design design, int fold);
  }

  /**
   * One held-out unit. The deviances leave out categories that the other folds lack, where that of
   * the column means would be infinite; the totals do not.
   *
   * @param unscored its tokens in such categories
   */
  public record Scored(
      int fold,
      double deviance,
      double baselineDeviance,
      double predicted,
      double baselinePredicted,
      int observed,
      int unscored) {}

  /**
   * Holds out each fold in turn.
   *
   * @param designs gives the design of some units
   */
  public static CrossValidation run(
      Counts counts, Function<int[], Design> designs, Folds folds, Fitter fitter, int threads) {
    List<Scored> all = new ArrayList<>();
    for (int fold = 0; fold < folds.count(); fold++) {
      int[] training = folds.outside(fold);
      int[] heldOut = folds.inside(fold);
      FitResult fit = fitter.fit(select(counts, training), designs.apply(training), fold);
      all.addAll(score(fit, select(counts, heldOut), designs.apply(heldOut), fold, threads));
    }
    return new CrossValidation(all);
  }

  private static List<Scored> score(
      FitResult fit, Counts counts, Design design, int fold, int threads) {
    // Expected values need neither a level nor a seed.
    CountPredictor predictor = new CountPredictor(fit, Double.NaN, 0);
    double[] means = new double[counts.categories()];
    Arrays.setAll(means, at -> fit.counts().categoryTotal(at) / (double) fit.counts().units());
    Scored[] scored = new Scored[counts.units()];
    try (WorkerPool pool = new WorkerPool(threads)) {
      pool.run(
          scored.length,
          (unit, worker) ->
              scored[unit] = score(counts, unit, predictor.expected(design, unit), means, fold));
    }
    return List.of(scored);
  }

  private static Scored score(Counts counts, int unit, double[] model, double[] means, int fold) {
    int[] observed = new int[means.length];
    for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
      observed[counts.category(cell)] = counts.count(cell);
    }
    double deviance = 0;
    double baseline = 0;
    int unscored = 0;
    for (int category = 0; category < means.length; category++) {
      if (means[category] > 0) {
        deviance += poissonDeviance(observed[category], model[category]);
        baseline += poissonDeviance(observed[category], means[category]);
      } else {
        unscored += observed[category];
      }
    }
    return new Scored(
        fold,
        deviance,
        baseline,
        Arrays.stream(model).sum(),
        Arrays.stream(means).sum(),
        counts.unitTotal(unit),
        unscored);
  }

  private static double poissonDeviance(int count, double mean) {
    return 2 * (mean - count + (count == 0 ? 0 : count * StrictMath.log(count / mean)));
  }

  private static Counts select(Counts counts, int[] units) {
    int[] firstCell = new int[units.length + 1];
    for (int row = 0; row < units.length; row++) {
      int unit = units[row];
      firstCell[row + 1] = firstCell[row] + counts.firstCell(unit + 1) - counts.firstCell(unit);
    }
    int[] category = new int[firstCell[units.length]];
    int[] count = new int[category.length];
    for (int row = 0; row < units.length; row++) {
      int cell = counts.firstCell(units[row]);
      for (int at = firstCell[row]; at < firstCell[row + 1]; at++, cell++) {
        category[at] = counts.category(cell);
        count[at] = counts.count(cell);
      }
    }
    return Counts.wrapSparse(counts.categories(), firstCell, category, count);
  }

  /** Returns the part of the results that one fold holds. */
  public CrossValidation fold(int fold) {
    return new CrossValidation(units.stream().filter(unit -> unit.fold == fold).toList());
  }

  public double sum(ToDoubleFunction<Scored> measure) {
    return units.stream().mapToDouble(measure).sum();
  }

  /** Returns 1 less the model's deviance over that of the column means. */
  public double devianceExplained() {
    return 1 - sum(Scored::deviance) / sum(Scored::baselineDeviance);
  }

  /** Returns its standard error, as a ratio of sums over independent units. */
  public double standardError() {
    double ratio = 1 - devianceExplained();
    double squares = sum(unit -> Math.pow(unit.deviance - ratio * unit.baselineDeviance, 2));
    return Math.sqrt(squares * units.size() / (units.size() - 1)) / sum(Scored::baselineDeviance);
  }

  /** Returns the model's predicted tokens over the observed ones. */
  public double totalRatio() {
    return sum(Scored::predicted) / sum(Scored::observed);
  }

  /** Returns the same for the column means. */
  public double baselineTotalRatio() {
    return sum(Scored::baselinePredicted) / sum(Scored::observed);
  }
}
