package dev.covlda.io;

import dev.covlda.Interval;
import dev.covlda.Warning;
import dev.covlda.io.internal.task.Predicting;
import java.nio.file.Path;
import java.util.List;

/**
 * What a fit expects of new units, from their covariates. A unit is computed when you ask for it,
 * so no table is ever held whole. Units are numbered from 0, and several threads may ask at once.
 */
public final class Prediction {
  private final Predicting work;

  /**
   * A prediction with both its intervals.
   *
   * @param expected the expected value, with the doubt that is left about the parameters
   * @param predictive where the value of one new unit should fall
   */
  public record Forecast(Summary expected, Interval predictive) {}

  Prediction(Predicting work) {
    this.work = work;
  }

  /** Returns the units' names, in order. */
  public List<String> unitNames() {
    return work.unitNames();
  }

  /** Returns a unit's expected tokens in each cluster. */
  public double[] abundance(int unit) {
    return numbers(work.clusters().expected(work.design, unit).abundance());
  }

  /** Returns each cluster's part of a unit's expected total. */
  public double[] proportions(int unit) {
    return numbers(work.clusters().expected(work.design, unit).proportion());
  }

  /** Returns a unit's expected count of each of the fit's categories. */
  public double[] counts(int unit) {
    return work.counts().expected(work.design, unit);
  }

  /** Returns {@link #abundance} with intervals, which is much slower. */
  public List<Forecast> abundanceForecasts(int unit) {
    return forecasts(work.clusters().forecast(work.design, unit).abundance());
  }

  /** Returns {@link #proportions} with intervals. */
  public List<Forecast> proportionForecasts(int unit) {
    return forecasts(work.clusters().forecast(work.design, unit).proportion());
  }

  /** Returns {@link #counts} with intervals. */
  public List<Forecast> countForecasts(int unit) {
    return forecasts(work.counts().forecast(work.design, unit));
  }

  private static double[] numbers(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static List<Forecast> forecasts(List<dev.covlda.internal.predict.Forecast> all) {
    return all.stream()
        .map(each -> new Forecast(Summary.of(each.expected()), each.predictive()))
        .toList();
  }

  /** Returns reasons to distrust what has been predicted so far, such as an extrapolation. */
  public List<Warning> warnings() {
    return work.notices.warnings();
  }

  /** Returns what was assumed or left out, such as the effect of a new group. */
  public List<String> notes() {
    return work.notices.notes();
  }

  /** Sets whether {@link #save} writes intervals. By default it does for up to 200,000 cells. */
  public Prediction intervals(boolean wanted) {
    work.intervals = wanted;
    return this;
  }

  /** Sets whether {@link #save} writes the counts. By default it does for up to 50 million. */
  public Prediction countTable(boolean wanted) {
    work.countTable = wanted;
    return this;
  }

  /**
   * Writes the tables of {@code covlda predict}.
   *
   * @throws InputException if the folder holds a fit, or such tables
   */
  public void save(Path folder) {
    save(folder, /* overwrite= */ false);
  }

  /** Writes the tables, and may replace earlier predictions. */
  public void save(Path folder, boolean overwrite) {
    work.save(folder, overwrite);
  }
}
