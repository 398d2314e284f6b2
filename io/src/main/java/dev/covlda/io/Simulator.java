package dev.covlda.io;

import dev.covlda.Progress;
import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.simulate.Departure;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.io.internal.task.Openers;
import dev.covlda.io.internal.task.Simulating;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Draws data with a known truth, as {@code covlda simulate} does.
 *
 * <pre>{@code
 * Simulator truth = new Simulator(1).units(500).clusters(3);
 * Data data = Data.of(truth.draw(), "~ x1 + x2 + x3");
 * double slope = truth.coefficient(0, "x1");
 * }</pre>
 *
 * <p>Each option is named like its flag, and returns this simulator. One that is out of range is an
 * {@link IllegalArgumentException}, by the time of the first draw at the latest. The true clusters
 * are in no order of size, so they are not numbered as those of a fit are.
 */
public final class Simulator {
  static {
    Openers.register(Simulator.class, simulator -> simulator.work);
  }

  private final Simulating work;

  /** Begins with the paper's first design. One seed and one set of options give the same data. */
  public Simulator(long seed) {
    work = new Simulating(seed);
  }

  /** Sets the design: "paper-1", "paper-2", "random" or "survey". */
  public Simulator preset(String preset) {
    work.preset = Forms.choose("preset", Scenario.Preset.class, preset);
    return this;
  }

  /** Has a survey break the paper's model by any of "groups", "space", "totals" and "clumps". */
  public Simulator with(String... departures) {
    work.departures =
        Arrays.stream(departures)
            .map(word -> Forms.choose("with", Departure.class, word))
            .collect(Collectors.toSet());
    return this;
  }

  /** Sets the number of units. Default 1000. */
  public Simulator units(int units) {
    work.units = units;
    return this;
  }

  /** Sets the number of categories. Default 100. */
  public Simulator categories(int categories) {
    work.categories = categories;
    return this;
  }

  /** Sets the number of clusters. Default 4. */
  public Simulator clusters(int clusters) {
    work.clusters = clusters;
    return this;
  }

  /** Sets the number of covariates. Default one for each cluster, or 3 in the random design. */
  public Simulator covariates(int covariates) {
    work.covariates = covariates;
    return this;
  }

  /** Sets a unit's expected total. By default the intercepts are near 1.8. */
  public Simulator tokensPerUnit(double tokens) {
    work.tokensPerUnit = tokens;
    return this;
  }

  /** Sets the negative binomial's size. Default 20. */
  public Simulator dispersion(double dispersion) {
    work.dispersion = dispersion;
    return this;
  }

  /** Sets the compositions' Dirichlet concentration. Default 1, which is dense; 0.1 is sparse. */
  public Simulator compositions(double concentration) {
    work.concentration = concentration;
    return this;
  }

  /** Sets the number of further units, to test predictions on. Default 0. */
  public Simulator newUnits(int newUnits) {
    work.newUnits = newUnits;
    return this;
  }

  /** Sets whether counts are saved as LDA-C and not as CSV. By default large tables are. */
  public Simulator sparse(boolean sparse) {
    work.sparse = sparse;
    return this;
  }

  /** Sets a listener for {@link #save}. */
  public Simulator onProgress(Consumer<Progress> listener) {
    work.listener = listener;
    return this;
  }

  /**
   * Returns the units, with the covariates x1, x2 and so on. A survey adds site, east and north.
   */
  public UnitTable draw() {
    return new UnitTable(work.draw(/* further= */ false));
  }

  /** Returns the {@link #newUnits}, which come from the same truth. */
  public UnitTable drawNew() {
    return new UnitTable(work.draw(/* further= */ true));
  }

  /** Returns a cluster's true coefficient of a covariate, or of {@code "(Intercept)"}. */
  public double coefficient(int cluster, String term) {
    List<String> terms = work.truth().terms();
    if (!terms.contains(term)) {
      throw new IllegalArgumentException("no term '" + term + "' among " + terms);
    }
    return work.truth().coefficient(cluster, terms.indexOf(term));
  }

  /** Returns a cluster's true composition, by category. */
  public double[] composition(int cluster) {
    return work.truth().composition()[cluster].clone();
  }

  /**
   * Writes the data and the truth, one unit at a time. Returns the tokens of the main table.
   *
   * @throws InputException if the folder holds such files
   */
  public long save(Path folder) {
    return save(folder, /* overwrite= */ false);
  }

  /** Writes the files, and may replace earlier ones. */
  public long save(Path folder, boolean overwrite) {
    return work.save(folder, overwrite);
  }
}
