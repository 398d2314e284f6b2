package dev.covlda.io.internal.task;

import dev.covlda.Counts;
import dev.covlda.Progress;
import dev.covlda.internal.simulate.Departure;
import dev.covlda.internal.simulate.Place;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import dev.covlda.io.internal.analysis.SimulationFiles;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.output.OutputFolder;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What to simulate. Null stands for a default that rests on the other fields. */
public final class Simulating {
  private static final Scenario PAPER = Scenario.paper();
  private static final int RANDOM_COVARIATES = 3;

  public Scenario.@Nullable Preset preset;
  public Set<Departure> departures = Set.of();
  public int units = PAPER.units();
  public int categories = PAPER.categories();
  public int clusters = PAPER.clusters();
  public @Nullable Integer covariates;
  public @Nullable Double tokensPerUnit;
  public double dispersion = PAPER.dispersion();
  public double concentration = PAPER.concentration();
  public int newUnits;
  public @Nullable Boolean sparse;
  public Consumer<Progress> listener = progress -> {};

  private final long seed;
  private @Nullable Simulation truth;

  public Simulating(long seed) {
    this.seed = seed;
  }

  /**
   * Returns the true parameters.
   *
   * @throws IllegalArgumentException if a field is out of range; the message begins with its flag
   */
  public Simulation truth() {
    if (newUnits < 0) {
      throw new IllegalArgumentException("new-units must be 0 or more, not " + newUnits);
    }
    Scenario.Preset chosen =
        Objects.requireNonNullElse(
            preset, departures.isEmpty() ? PAPER.preset() : Scenario.Preset.SURVEY);
    int usual = chosen == Scenario.Preset.RANDOM ? RANDOM_COVARIATES : clusters;
    Scenario scenario =
        new Scenario(
            chosen,
            units,
            categories,
            clusters,
            Objects.requireNonNullElse(covariates, usual),
            tokensPerUnit,
            dispersion,
            concentration,
            departures);
    if (truth == null || !truth.scenario().equals(scenario)) {
      truth = Simulation.of(scenario, seed);
    }
    return truth;
  }

  /** Draws the units, or the new ones, with the names and the columns that their files have. */
  public GivenUnits draw(boolean further) {
    Simulation model = truth();
    Simulation.Data data = further ? model.data(1, newUnits) : model.data();
    int size = data.counts().units();
    Counts counts =
        data.counts().withNames(names(further ? "new" : "u", size), names("c", categories));
    GivenUnits given = GivenUnits.of(counts);
    List<String> terms = model.terms();
    for (int term = 1; term < terms.size(); term++) {
      double[] values = new double[size];
      for (int unit = 0; unit < size; unit++) {
        values[unit] = data.design().value(unit, term);
      }
      given = given.with(Column.ofNumbers(terms.get(term), values), null);
    }
    if (model.scenario().preset() != Scenario.Preset.SURVEY) {
      return given;
    }
    List<Place> places = data.places();
    return given
        .with(Column.ofTexts("site", places.stream().map(Place::siteName).toList()), null)
        .with(Column.ofNumbers("east", places.stream().mapToDouble(Place::east).toArray()), null)
        .with(Column.ofNumbers("north", places.stream().mapToDouble(Place::north).toArray()), null);
  }

  private static List<String> names(String prefix, int size) {
    return IntStream.rangeClosed(1, size).mapToObj(number -> prefix + number).toList();
  }

  public boolean writesSparse() {
    long cells = (long) Math.max(units, newUnits) * categories;
    return Objects.requireNonNullElse(sparse, cells > SimulationFiles.MOST_WIDE_CELLS);
  }

  /** Writes the files, and returns the tokens in the main table. */
  public long save(Path path, boolean overwrite) {
    Simulation model = truth();
    long total = (long) units + newUnits;
    try (OutputFolder folder =
        OutputFolder.claim(path, overwrite, SimulationFiles.NAMES, List.of())) {
      folder.remove(SimulationFiles.NAMES);
      return new SimulationFiles(
              model,
              folder.path(),
              writesSparse(),
              done -> listener.accept(new Progress("simulating", done, total)))
          .write(newUnits);
    }
  }
}
