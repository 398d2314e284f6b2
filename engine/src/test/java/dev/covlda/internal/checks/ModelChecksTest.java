package dev.covlda.internal.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.Kernel;
import dev.covlda.Model;
import dev.covlda.internal.calibrate.DepartureStudy;
import dev.covlda.internal.checks.Finding.Kind;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.simulate.Departure;
import dev.covlda.internal.simulate.Place;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ModelChecksTest {
  private static final Settings SHORT =
      new Settings(Map.of())
          .with(Settings.CLUSTERS, Optional.of(3))
          .with(Settings.SEED, 1L)
          .with(Settings.CHAINS, 1)
          .with(Settings.WARMUP, 120)
          .with(Settings.DRAWS, 20);

  @ParameterizedTest
  @EnumSource(Departure.class)
  void eachDepartureGetsItsWarningAndItsRemedyEndsThemAll(Departure departure) {
    DepartureStudy study = study(Set.of(departure));

    assertThat(study.trial(1, false, ModelChecksTest::fit).warnings())
        .contains(Kind.valueOf(departure.name()));
    assertThat(study.trial(1, true, ModelChecksTest::fit).warnings()).isEmpty();
  }

  @Test
  void dataFromTheModelGetNoWarning() {
    for (int set = 0; set < 2; set++) {
      assertThat(study(Set.of()).trial(set, false, ModelChecksTest::fit).warnings()).isEmpty();
    }
  }

  @Test
  void theRobustModelIsWarnedOfGroupsOnlyWhereThereAreSome() {
    Settings robust = SHORT.with(Settings.MODEL, Model.ROBUST);
    Set<Departure> mended = Set.of(Departure.TOTALS, Departure.CLUMPS);
    Set<Departure> more = Set.of(Departure.TOTALS, Departure.CLUMPS, Departure.GROUPS);

    assertThat(kinds(data(mended), robust)).isEmpty();
    assertThat(kinds(data(more), robust)).containsExactly(Kind.GROUPS);
  }

  @Test
  void aFitTooLargeToStoreAbundancesIsCheckedAlike() {
    for (Set<Departure> departures : List.of(Set.<Departure>of(), Set.of(Departure.GROUPS))) {
      Simulation.Data data = data(departures);
      FitResult whole = fit(data.counts(), data.design(), SHORT);
      Snapshots<int[]> none =
          Snapshots.of(PaperVariables.abundance(400, 3, false), new int[0], (chain, at) -> null);
      FitResult bare =
          new FitResult(
              SHORT,
              whole.counts(),
              whole.design(),
              whole.draws(),
              List.of(whole.compositions(), none),
              whole.means(),
              whole.facts());

      assertThat(ModelChecks.of(bare, List.of(sites(data, "site"))).stream().map(Finding::kind))
          .isEqualTo(departures.isEmpty() ? List.of() : List.of(Kind.GROUPS));
    }
  }

  @Test
  void aColumnThatOnlyEchoesAnotherIsNotBlamedToo() {
    Simulation.Data data = data(Set.of(Departure.GROUPS));
    FitResult fit = fit(data.counts(), data.design(), SHORT);
    List<Suspect> twins = List.of(sites(data, "site"), sites(data, "owner"));

    assertThat(ModelChecks.of(fit, twins)).hasSize(1).isEqualTo(ModelChecks.of(fit, twins));
  }

  @Test
  void totalsThatAreTooEvenAreFoundAndTheRemedySuitsTheKernel() {
    UniformRandomProvider random = Streams.of(2);
    int[][] table = new int[200][4];
    for (int[] row : table) {
      double share = random.nextDouble();
      for (int token = 0; token < 100; token++) {
        row[(random.nextDouble() < share ? 0 : 2) + random.nextInt(2)]++;
      }
    }
    Settings collapsed =
        SHORT.with(Settings.CLUSTERS, Optional.of(2)).with(Settings.KERNEL, Kernel.COLLAPSED);

    assertThat(
            ModelChecks.of(fit(Counts.of(table), Design.interceptOnly(200), collapsed), List.of()))
        .singleElement()
        .satisfies(
            found -> {
              assertThat(found.size()).isLessThan(0.5);
              assertThat(found.remedy()).isEqualTo("--totals separate --kernel blocked");
              assertThat(found.warning().forBuilder().message())
                  .endsWith("totals(Totals.SEPARATE).kernel(Kernel.BLOCKED).");
            });
  }

  /** With 50,000 pairs a correlation of 0.05 lies eleven standard errors from 0. */
  @Test
  void aLikenessMustBeLargeAsWellAsSignificant() {
    assertThat(likeness(0.05, 50_000)).isEmpty();
    assertThat(likeness(0.5, 10)).isEmpty();
    assertThat(likeness(0.15, 50_000).orElseThrow().size()).isBetween(0.13, 0.17);
  }

  private static Optional<Evidence> likeness(double correlation, int pairs) {
    var normal = ZigguratSampler.NormalizedGaussian.of(Streams.of(3));
    double[] values = normal.samples(2L * pairs).toArray();
    double rest = Math.sqrt(1 - correlation * correlation);
    Arrays.setAll(
        values,
        at -> at < pairs ? values[at] : correlation * values[at - pairs] + rest * values[at]);
    Likeness likeness = new Likeness(IntStream.range(0, 2 * pairs).toArray(), 1);
    likeness.add(new double[][] {values});
    return likeness.excess(
        IntStream.range(0, pairs).mapToObj(at -> new Pairs.Pair(at, at + pairs)).toList());
  }

  private static List<Kind> kinds(Simulation.Data data, Settings settings) {
    FitResult fit = fit(data.counts(), data.design(), settings);
    return ModelChecks.of(fit, List.of(sites(data, "site"))).stream().map(Finding::kind).toList();
  }

  private static Suspect sites(Simulation.Data data, String name) {
    double[][] sites = {data.places().stream().mapToDouble(Place::site).toArray()};
    return new Suspect(Kind.GROUPS, List.of(name), name, "(1 | " + name + ")", sites);
  }

  private static Simulation.Data data(Set<Departure> departures) {
    return Simulation.of(Scenario.survey(400, 20, 3, departures).withConcentration(0.1), 1).data();
  }

  private static DepartureStudy study(Set<Departure> departures) {
    return new DepartureStudy(Scenario.survey(400, 20, 3, departures), SHORT, 1, 0.95);
  }

  private static FitResult fit(Counts counts, Design design, Settings settings) {
    return Fit.inMemory(counts, design, settings, RunControl.inMemory(1, step -> {}, () -> false));
  }
}
