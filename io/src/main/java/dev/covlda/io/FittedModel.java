package dev.covlda.io;

import dev.covlda.Posterior;
import dev.covlda.Progress;
import dev.covlda.Warning;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.fit.ResultPosterior;
import dev.covlda.io.internal.analysis.Effects;
import dev.covlda.io.internal.report.HeldOutCurve;
import dev.covlda.io.internal.report.ReportSettings;
import dev.covlda.io.internal.task.OpenFit;
import dev.covlda.io.internal.task.Openers;
import dev.covlda.io.internal.task.Placing;
import dev.covlda.io.internal.task.Predicting;
import dev.covlda.io.internal.task.Refitting;
import dev.covlda.io.internal.task.Scored;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * A fit that knows its formula and covariates, and so can predict, be scored and be saved.
 *
 * <pre>{@code
 * try (FittedModel fit = FittedModel.open(Path.of("results"))) {
 *   fit.posterior().coefficient(0, "slope").interval(0.95);
 *   fit.predict(newUnits).abundance(0);
 * }
 * }</pre>
 *
 * <p>Its draws may lie on the disk, so finish with it and with what it returns before you close it.
 * Use it in one thread at a time. Each option returns this fit, and holds for the calls after it. A
 * file that cannot be written is a {@link java.io.UncheckedIOException}.
 */
public final class FittedModel implements AutoCloseable {
  static {
    Openers.register(FittedModel.class, model -> model.fit);
  }

  final OpenFit fit;
  private final Posterior posterior;

  FittedModel(OpenFit fit) {
    this.fit = fit;
    posterior = new ResultPosterior(fit.result(), fit::warnings);
  }

  /**
   * Opens a fit's folder or its fit.h5, and changes neither. A running or interrupted fit opens
   * too, and warns that it is partial.
   *
   * @throws InputException if there is no fit, it has no draw yet, or it is damaged
   */
  public static FittedModel open(Path path) {
    return new FittedModel(OpenFit.open(path));
  }

  /**
   * Pools chains that were each fitted with {@link Fitter#chainId} and saved in their own folders.
   *
   * @throws InputException if a folder is not a finished chain of the same run
   */
  public static FittedModel merge(List<Path> folders) {
    return new FittedModel(OpenFit.merge(folders));
  }

  /** Returns the coefficients, the clusters and their draws. */
  public Posterior posterior() {
    return posterior;
  }

  /** Returns reasons to distrust the fit, each with what to do next. */
  public List<Warning> warnings() {
    return posterior.diagnose();
  }

  /** Sets the probability of intervals. Default 0.95, or that of a fit that was saved. */
  public FittedModel level(double level) {
    fit.level(level);
    return this;
  }

  /** Sets the seed of predictions, placements and folds. Default the fit's own. */
  public FittedModel seed(long seed) {
    fit.seed = seed;
    return this;
  }

  /** Sets the number of threads, which never changes a result. */
  public FittedModel threads(int threads) {
    fit.threads = ConfiguredLda.checkThreads(threads);
    return this;
  }

  /** Sets a listener for cross-validation and for the saving of predictions. */
  public FittedModel onProgress(Consumer<Progress> listener) {
    fit.listener = listener;
    return this;
  }

  /** Returns what each covariate does to each cluster, as the rows of effects.csv. */
  public List<Effect> effects() {
    return Effects.of(fit.result(), fit.stored.covariates(), fit.stored.coding(), fit.level())
        .contrasts()
        .stream()
        .map(Effect::new)
        .toList();
  }

  /**
   * Predicts new units from their covariates alone.
   *
   * @throws InputException if a covariate or a value is missing, or a factor has a new level
   */
  public Prediction predict(UnitTable newUnits) {
    return new Prediction(new Predicting(fit, newUnits.given));
  }

  /**
   * Divides the counts of new units among the clusters, which stay as they are. Categories are
   * matched by name.
   *
   * @throws InputException as {@link #predict} does, or if the units have no counts that match
   */
  public Placement place(UnitTable newUnits) {
    return place(newUnits, Placing.USUAL_ITERATIONS);
  }

  /** Places new units, with so many iterations for each in place of 400. */
  public Placement place(UnitTable newUnits, int iterations) {
    return new Placement(new Placing(fit, newUnits.given, iterations));
  }

  /**
   * Returns the mean log probability of tokens of the fitted units that were kept out of the fit.
   *
   * @throws InputException if none of them has a unit and a category that the fit knows
   */
  public Score score(UnitTable heldOut) {
    return new Score(Scored.heldOut(fit, heldOut.given));
  }

  /**
   * Fits the model again for each of so many random folds, and predicts the fold's units from their
   * covariates. Returns the part of the Poisson deviance that this explains, of which the column
   * means explain none.
   */
  public Score crossValidate(int folds) {
    return new Score(new Refitting(fit, folds).atRandom());
  }

  /** Cross-validates with the units that share a value of a covariate kept in one fold. */
  public Score crossValidateByGroup(int folds, String column) {
    return new Score(new Refitting(fit, folds).byGroup(column));
  }

  /** Cross-validates with each fold one block of space or time, along these covariates. */
  public Score crossValidateByBlock(int folds, List<String> columns) {
    return new Score(new Refitting(fit, folds).byBlock(columns));
  }

  /**
   * Names the two covariates that hold positions. The report then maps each cluster, and the
   * warnings look for likeness between neighbours.
   *
   * @throws InputException unless they are two different columns of numbers
   */
  public FittedModel coordinates(String x, String y) {
    fit.locate(List.of(x, y));
    return this;
  }

  /** Sets the report's heading. */
  public FittedModel title(String title) {
    ReportSettings old = fit.report;
    fit.report = new ReportSettings(title, old.names(), old.coordinates(), old.heldOut());
    return this;
  }

  /** Names clusters in the report, by their numbers from 0. */
  public FittedModel names(Map<Integer, String> names) {
    names.keySet().forEach(cluster -> Objects.checkIndex(cluster, posterior.clusters()));
    ReportSettings old = fit.report;
    fit.report =
        new ReportSettings(old.title(), new TreeMap<>(names), old.coordinates(), old.heldOut());
    return this;
  }

  /** Adds to the report the held-out curve of a {@link Selection} that was saved in a folder. */
  public FittedModel selection(Path folder) {
    ReportSettings old = fit.report;
    fit.report =
        new ReportSettings(old.title(), old.names(), old.coordinates(), HeldOutCurve.read(folder));
    return this;
  }

  /** Sets whether {@link #save} writes the report. Default true. */
  public FittedModel report(boolean wanted) {
    fit.savesReport = wanted;
    return this;
  }

  /**
   * Writes the tables, the report, fit.h5 and run.json. In the folder in which this fit was run
   * they replace any earlier results. Only that folder has checkpoints to resume from.
   *
   * @throws InputException if another folder holds results already, or the fit is partial
   */
  public void save(Path folder) {
    save(folder, /* overwrite= */ false);
  }

  /** Saves the fit, and may replace another. It never replaces the files that it came from. */
  public void save(Path folder, boolean overwrite) {
    fit.save(folder, overwrite);
  }

  /** Writes the report alone, in place of any file of that name, which must end in .html. */
  public void saveReport(Path file) {
    fit.writeReport(file);
  }

  /** Closes the fit's files, and unlocks its folder. */
  @Override
  public void close() {
    fit.close();
  }
}
