package dev.covlda.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.Progress;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.AutomaticRun;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import dev.covlda.internal.state.TestSpecs;
import dev.covlda.internal.store.MemoryRunStore;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.summary.FitSummary;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A fit that chooses its own starts and thinning. */
@Tag("slow")
class AutomaticRunTest {
  private static final Simulation.Data TWO =
      Simulation.of(Scenario.random(80, 40, 2, 1, 150), 1).data();
  private static final Simulation.Data THREE =
      Simulation.of(Scenario.random(60, 30, 3, 1, 150), 1).data();
  private static final Simulation.Data TWELVE =
      Simulation.of(Scenario.random(60, 40, 12, 1, 60), 1).data();

  /** At seeds 1 to 8 this needs a thinning of 10 or more, so other arithmetic does too. */
  private static final String SLOW = "seed=1 clusters=3 chains=2 gradient-moves=off";

  /** Each start joins the twelve true clusters in its own way. */
  private static final String RUGGED = "seed=1 clusters=5 chains=2 starts=auto warmup=60 draws=20 ";

  private static Simulation.Data data(String settings) {
    if (settings.startsWith(SLOW)) {
      return THREE;
    }
    return settings.equals(RUGGED) ? TWELVE : TWO;
  }

  private static RunStore run(
      String settings, RunStore store, int threads, Integer chain, BooleanSupplier stop) {
    RunControl control = new RunControl(threads, chain, Duration.ofHours(1), step -> {}, stop);
    Fit.run(
        data(settings).counts(),
        data(settings).design(),
        TestSpecs.settings(settings),
        store,
        control);
    return store;
  }

  private static FitResult result(String settings, RunStore store) {
    return Fit.result(
            data(settings).counts(), data(settings).design(), TestSpecs.settings(settings), store)
        .orElseThrow();
  }

  private static FitResult watched(String settings, List<Progress> steps) {
    RunControl control = RunControl.inMemory(1, steps::add, () -> false);
    return Fit.inMemory(
        data(settings).counts(), data(settings).design(), TestSpecs.settings(settings), control);
  }

  private static String fingerprint(FitResult fit) {
    assertThat(fit.facts().partial()).isFalse();
    Object[] parts = {
      fit.draws().columns(0, fit.draws().layout().columns()),
      fit.means().composition(),
      fit.means().abundance(),
      fit.compositions().read(1, fit.compositions().length() - 1)
    };
    return Arrays.deepHashCode(parts) + " " + fit.facts().clusters() + fit.facts().effort();
  }

  private static FitResult interruptedOften(String settings, int polls) {
    RunStore store = new MemoryRunStore();
    for (int stops = 0; ; stops++) {
      AtomicInteger polled = new AtomicInteger();
      try {
        run(settings, store, 1 + stops % 3, null, () -> polled.incrementAndGet() > polls);
        assertThat(stops).isGreaterThan(5);
        return result(settings, store);
      } catch (CancellationException e) {
        assertThat(polled.get()).isGreaterThan(polls);
      }
    }
  }

  @Test
  void runsOnUntilItsDiagnosticsAreGoodAndSaysWhy() {
    List<Progress> steps = new ArrayList<>();
    FitResult fit = watched(SLOW, steps);
    assertThat(fit.thin()).isGreaterThan(1);
    assertThat(fit.draws().length()).isEqualTo(1000);
    assertThat(FitSummary.of(fit, 0.95).parameters(fit.settings()))
        .allMatch(each -> each.rhat() <= 1.01 && each.leastEss() >= 400);
    assertThat(steps).anyMatch(step -> step.phase().contains("mix slowly"));
    Progress last = steps.get(steps.size() - 1);
    assertThat(last.done()).isEqualTo(last.total());
  }

  @Test
  void interruptionsAndSeparateJobsChangeNoRound() {
    String expected = fingerprint(watched(SLOW, new ArrayList<>()));
    assertThat(fingerprint(interruptedOften(SLOW, 701))).isEqualTo(expected);
    RunStore store = run(SLOW, new MemoryRunStore(), 2, 1, () -> false);
    assertThat(fingerprint(result(SLOW, run(SLOW, store, 1, 0, () -> false)))).isEqualTo(expected);
  }

  /** A short fit runs its chains itself, where a long one takes over the last round. */
  @Test
  void aRoundThatIsTakenOverEqualsOneThatIsRunAgain() {
    String longer = SLOW + " thin=auto draws=1100";
    RunStore store = run(SLOW + " thin=auto draws=10", new MemoryRunStore(), 2, null, () -> false);
    assertThat(fingerprint(result(longer, run(longer, store, 2, null, () -> false))))
        .isEqualTo(fingerprint(watched(longer, new ArrayList<>())));
  }

  @Test
  void stopsSearchingOnceTheStartsAgree() {
    FitResult fit = watched("seed=1 clusters=2 chains=1 draws=50", new ArrayList<>());
    assertThat(fit.facts().effort().starts()).isEqualTo(StartSearch.BATCH);
    assertThat(fit.facts().effort().agreeing()).isEqualTo(StartSearch.BATCH);
    assertThat(FitSummary.of(fit, 0.95).coefficients())
        .filteredOn(row -> row.posterior().significant())
        .isNotEmpty()
        .allMatch(row -> row.survival() == 1);
  }

  @Test
  void recombinesStartsThatDifferAndResumesDoingSo() {
    List<Progress> steps = new ArrayList<>();
    FitResult fit = watched(RUGGED, steps);
    assertThat(steps).anyMatch(step -> step.phase().startsWith("combining"));
    assertThat(FitSummary.of(fit, 0.95).coefficients()).anyMatch(row -> !row.survives());
    assertThat(fingerprint(interruptedOften(RUGGED, 97))).isEqualTo(fingerprint(fit));
  }

  @Test
  void aGivenLengthKeepsTheFixedRun() {
    assertThat(lengths("")).containsExactly("auto", "auto");
    assertThat(lengths("draws=10")).containsExactly(1, "auto");
    assertThat(lengths("until-ess=10")).containsExactly(1, "auto");
    assertThat(lengths("warmup=10 chains=3")).containsExactly(1, 6);
    assertThat(lengths("warmup=10 thin=auto starts=auto")).containsExactly("auto", "auto");
    assertThat(lengths("independent-starts=true")).containsExactly(1, 8);
    assertThat(lengths("method=two-stage")).containsExactly(1, 8);
  }

  @Test
  void aResumedFitKeepsItsOwnThinningAndStarts() {
    Settings fixed = TestSpecs.settings("thin=1 starts=8");
    assertThat(lengths(AutomaticRun.resuming(TestSpecs.settings(""), fixed))).containsExactly(1, 8);
    assertThat(lengths(AutomaticRun.resuming(TestSpecs.settings("thin=3"), fixed)))
        .containsExactly(3, 8);
    assertThat(
            lengths(
                AutomaticRun.resuming(TestSpecs.settings("draws=2000"), TestSpecs.settings(""))))
        .containsExactly("auto", "auto");
  }

  private static List<Object> lengths(String settings) {
    return lengths(TestSpecs.settings(settings));
  }

  private static List<Object> lengths(Settings settings) {
    return List.of(settings.plain(Settings.THIN), settings.plain(Settings.STARTS));
  }
}
