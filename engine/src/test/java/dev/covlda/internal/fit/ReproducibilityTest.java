package dev.covlda.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.Clumps;
import dev.covlda.CovariateLda;
import dev.covlda.Design;
import dev.covlda.Dispersion;
import dev.covlda.GradientMoves;
import dev.covlda.Kernel;
import dev.covlda.Method;
import dev.covlda.Model;
import dev.covlda.RandomTerm;
import dev.covlda.internal.layout.Terms;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import dev.covlda.internal.store.MemoryRunStore;
import dev.covlda.internal.store.RunStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One seed gives one result, however the work is divided or interrupted. */
class ReproducibilityTest {
  /** Large enough for several blocks, panels, strips and spans. */
  private static final Simulation.Data DATA =
      Simulation.of(Scenario.random(600, 400, 3, 1, 15), 1).data();

  private static CovariateLda.Builder small() {
    return CovariateLda.builder()
        .seed(7)
        .chains(2)
        .starts(2)
        .warmup(24)
        .draws(20)
        .stickIterations(60)
        .maxClusters(3);
  }

  static Stream<Named<Settings>> settings() {
    return Stream.of(
        named("blocked", small().clusters(3).thin(2).keepAllDraws(true)),
        named(
            "hamiltonian",
            small().clusters(3).gradientMoves(GradientMoves.ON).dispersion(Dispersion.PER_CLUSTER)),
        named("collapsed", small().clusters(3).kernel(Kernel.COLLAPSED).independentStarts(true)),
        named("two-stage", small().method(Method.TWO_STAGE)),
        named("published", small().clusters(3).method(Method.PUBLISHED)),
        named("robust", small().clusters(3).model(Model.ROBUST).gradientMoves(GradientMoves.ON)),
        named("factor", small().clusters(2).warmup(60)),
        named("many clusters", small().clusters(70)),
        named("cells", small().clumps(Clumps.SHARED).maxClusters(1)),
        named("auto", small().maxClusters(2)),
        named("until-ess", small().clusters(2).untilEss(1000).maxDraws(90)));
  }

  private static Named<Settings> named(String name, CovariateLda.Builder builder) {
    return Named.of(name, ConfiguredLda.settingsOf(builder.build()));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void threadsAndInterruptionsChangeNothing(Settings settings) {
    String expected =
        fingerprint(run(settings, new MemoryRunStore(), control(1, null, () -> false)), settings);
    assertThat(
            fingerprint(
                run(settings, new MemoryRunStore(), control(5, null, () -> false)), settings))
        .isEqualTo(expected);
    RunStore store = new MemoryRunStore();
    int stops = 0;
    while (true) {
      AtomicInteger polls = new AtomicInteger();
      try {
        run(settings, store, control(1 + stops % 3, null, () -> polls.incrementAndGet() > 23));
        break;
      } catch (CancellationException e) {
        stops++;
      }
    }
    assertThat(stops).isGreaterThan(2);
    assertThat(fingerprint(store, settings)).isEqualTo(expected);
  }

  @Test
  void anExtendedRunEqualsALongOne() {
    Settings longer = ConfiguredLda.settingsOf(small().clusters(3).draws(150).build());
    RunStore store =
        run(
            ConfiguredLda.settingsOf(small().clusters(3).build()),
            new MemoryRunStore(),
            control(2, null, () -> false));
    assertThat(
            Fit.result(DATA.counts(), DATA.design(), longer, store).orElseThrow().facts().partial())
        .isTrue();
    assertThat(fingerprint(run(longer, store, control(2, null, () -> false)), longer))
        .isEqualTo(
            fingerprint(run(longer, new MemoryRunStore(), control(2, null, () -> false)), longer));
  }

  @Test
  void chainsRunApartEqualChainsRunTogether() {
    Settings settings = ConfiguredLda.settingsOf(small().clusters(3).build());
    RunStore store = run(settings, new MemoryRunStore(), control(1, 1, () -> false));
    assertThat(
            Fit.result(DATA.counts(), DATA.design(), settings, store)
                .orElseThrow()
                .draws()
                .chains())
        .isEqualTo(1);
    assertThat(fingerprint(run(settings, store, control(1, 0, () -> false)), settings))
        .isEqualTo(
            fingerprint(
                run(settings, new MemoryRunStore(), control(2, null, () -> false)), settings));
  }

  @Test
  void planningLeavesNothingButTheChains() {
    Settings settings = ConfiguredLda.settingsOf(small().maxClusters(2).build());
    RunStore store = new MemoryRunStore();
    Set<String> phases = new HashSet<>();
    RunControl control = RunControl.inMemory(1, step -> phases.add(step.phase()), () -> false);
    Fit.plan(DATA.counts(), DATA.design(), settings, store, control);
    assertThat(phases).isNotEmpty().doesNotContain("sampling");
    phases.clear();
    run(settings, store, control);
    assertThat(phases).contains("sampling").isSubsetOf("warm-up", "sampling");
  }

  @Test
  void anotherSeedOrChainGivesOtherDraws() {
    RunControl control = control(2, null, () -> false);
    double[][] one =
        Fit.inMemory(
                DATA.counts(),
                DATA.design(),
                ConfiguredLda.settingsOf(small().clusters(2).build()),
                control)
            .draws()
            .column(0);
    double[][] two =
        Fit.inMemory(
                DATA.counts(),
                DATA.design(),
                ConfiguredLda.settingsOf(small().clusters(2).seed(8).build()),
                control)
            .draws()
            .column(0);
    assertThat(List.of(one[0][9], one[1][9], two[0][9], two[1][9])).doesNotHaveDuplicates();
  }

  /**
   * The robust model also gets groups, and a field of several batches. Two clusters get a factor.
   */
  private static Design design(Settings settings) {
    Random random = new Random(1);
    int units = DATA.counts().units();
    if (settings.get(Settings.CLUSTERS).equals(Optional.of(2))) {
      double[][] rows = new double[units][Terms.LEAST_LEVELS + 1];
      for (double[] row : rows) {
        row[random.nextInt(row.length)] = 1;
        row[0] = random.nextGaussian();
      }
      return Design.withIntercept(
          IntStream.range(0, rows[0].length).mapToObj(term -> "x" + term).toList(), rows);
    }
    return settings.separateTotals()
        ? DATA.design()
            .with(
                RandomTerm.intercepts(
                    "site", random.ints(units, 0, 30).mapToObj(Integer::toString).toList()))
            .with(
                RandomTerm.field(
                    "space",
                    random.ints(units, 0, 15).asDoubleStream().toArray(),
                    random.ints(units, 0, 15).asDoubleStream().toArray()))
        : DATA.design();
  }

  private static RunControl control(int threads, Integer onlyChain, BooleanSupplier stop) {
    return new RunControl(threads, onlyChain, Duration.ofHours(1), progress -> {}, stop);
  }

  private static RunStore run(Settings settings, RunStore store, RunControl control) {
    Fit.run(DATA.counts(), design(settings), settings, store, control);
    return store;
  }

  private static String fingerprint(RunStore store, Settings settings) {
    FitResult fit = Fit.result(DATA.counts(), design(settings), settings, store).orElseThrow();
    assertThat(fit.facts().partial()).isFalse();
    List<Object> parts =
        new ArrayList<>(
            List.of(
                fit.draws().columns(0, fit.draws().layout().columns()),
                fit.means().composition(),
                fit.means().abundance(),
                fit.means().rateShare()));
    for (int snapshot = 0; snapshot < fit.compositions().length(); snapshot++) {
      parts.add(fit.compositions().read(1, snapshot));
    }
    parts.add(fit.abundances().read(1, fit.abundances().length() - 1));
    return Arrays.deepHashCode(parts.toArray())
        + " "
        + fit.facts().clusters()
        + fit.facts().stickBreaking();
  }
}
