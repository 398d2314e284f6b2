package dev.covlda.internal.calibrate;

import dev.covlda.Clumps;
import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.Totals;
import dev.covlda.internal.checks.Finding;
import dev.covlda.internal.checks.ModelChecks;
import dev.covlda.internal.checks.Suspect;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.simulate.Departure;
import dev.covlda.internal.simulate.Place;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A study of data that depart from the paper's model. Each set is fitted with that model, or with
 * the remedy for each departure. Sets alternate between dense and sparse compositions.
 *
 * @param settings those of every fit, apart from the seed and the remedies
 */
public record DepartureStudy(Scenario scenario, Settings settings, long seed, double level) {
  private static final String SITES = "(1 | site)";
  private static final String FIELD = "gp(east, north)";

  /** Fits one set. */
  public interface Fitter {
    FitResult fit(Counts counts, Design design, Settings settings);
  }

  /** One fit of one set, with the checks that it failed. */
  public record Trial(Recovery recovery, Set<Finding.Kind> warnings) {}

  /** Runs one set. Its data depend on its number alone, so both models meet the same sets. */
  public Trial trial(int set, boolean remedied, Fitter fitter) {
    long setSeed = Streams.child(seed, set);
    double concentration = set % 2 == 0 ? Scenario.DENSE : Scenario.SPARSE;
    Simulation truth = Simulation.of(scenario.withConcentration(concentration), setSeed);
    Simulation.Data data = truth.data();
    List<Place> places = data.places();
    double[][] sites = {places.stream().mapToDouble(Place::site).toArray()};
    double[][] positions = {
      places.stream().mapToDouble(Place::east).toArray(),
      places.stream().mapToDouble(Place::north).toArray()
    };
    Set<Departure> remedies = remedied ? scenario.departures() : Set.of();

    // Every set has sites and positions, so each check can also give a false warning.
    Design design = data.design();
    List<Suspect> suspects = new ArrayList<>();
    if (remedies.contains(Departure.GROUPS)) {
      design =
          design.with(RandomTerm.intercepts(SITES, places.stream().map(Place::siteName).toList()));
    } else {
      suspects.add(new Suspect(Finding.Kind.GROUPS, List.of("site"), "site", SITES, sites));
    }
    if (remedies.contains(Departure.SPACE)) {
      design = design.with(RandomTerm.field(FIELD, positions));
    } else {
      suspects.add(
          new Suspect(Finding.Kind.SPACE, List.of("east", "north"), "position", FIELD, positions));
    }
    Settings own = settings.with(Settings.SEED, setSeed);
    if (remedies.contains(Departure.TOTALS)) {
      own = own.with(Settings.TOTALS, Totals.SEPARATE);
    }
    if (remedies.contains(Departure.CLUMPS)) {
      own = own.with(Settings.CLUMPS, Clumps.PER_CATEGORY);
    }
    FitResult fit = fitter.fit(data.counts(), design, own);
    return new Trial(
        Recovery.of(truth, fit, level),
        ModelChecks.of(fit, suspects).stream().map(Finding::kind).collect(Collectors.toSet()));
  }
}
