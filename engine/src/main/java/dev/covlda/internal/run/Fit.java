package dev.covlda.internal.run;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.Kernel;
import dev.covlda.Method;
import dev.covlda.StickBreakingFit;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.TableSize;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A whole fit, from counts to pooled chains. */
public final class Fit {
  /** Tables of units or categories by clusters are stored as one record of four bytes an entry. */
  private static final long MAX_TABLE_ENTRIES = 500_000_000;

  /** The paper's update counts in floats, which hold whole numbers up to here. */
  private static final int MAX_PUBLISHED_UNIT_TOKENS = 8_000_000;

  private Fit() {}

  /**
   * Runs whatever the store does not hold yet. The caller must see that the data and all settings
   * but the length are those that filled it.
   *
   * @throws IllegalArgumentException as {@link #check} does
   * @throws java.util.concurrent.CancellationException after a checkpoint, when asked to stop
   */
  public static void run(
      Counts counts, Design design, Settings settings, RunStore store, RunControl control) {
    check(counts, design, settings);
    Integer only = control.onlyChain();
    if (only != null
        && (only < 0 || only >= settings.sampler().chains() || settings.length().untilEss() > 0)) {
      throw new IllegalArgumentException(
          "chain-id must name one of the chains, and cannot be used with until-ess, which needs them all");
    }
    Problem problem = Problem.of(counts, design, settings, Kernels.best());
    run(counts, design, problem, runner(counts, design, settings, store, control), only);
  }

  /**
   * As {@link #run}, for a problem that is {@link Problem#spread}, one chain at a time. The
   * settings must ask for the joint method, a given number of clusters, the blocked kernel and no
   * Hamiltonian move. The result holds the sample's units, and its coherence is the sample's.
   */
  public static void runSpread(
      Counts sample,
      Design design,
      TableSize whole,
      Problem problem,
      RunStore store,
      RunControl control) {
    WholeTable.save(store, whole);
    run(sample, design, problem, new Runner(store, control, 1), null);
  }

  /** Returns, for each chain and cluster of a {@link #result}, the chain's own number for it. */
  public static int[][] ownClusters(FitResult result) {
    return ((MatchedDraws) result.draws()).source();
  }

  private static void run(
      Counts counts, Design design, Problem problem, Runner runner, @Nullable Integer only) {
    Settings settings = problem.settings();
    RunStore store = runner.store();
    StoppingRule rule = new StoppingRule(settings.length(), store);
    int chains = only == null ? settings.sampler().chains() : 1;
    long length = ChainRun.length(settings, rule.target());
    runner.plan(chains * length);
    Plan plan = new Planner(counts, design, problem, runner).loadOrPlan();
    float[][] given =
        settings.model().method() == Method.JOINT
            ? new float[0][]
            : StickBreakingRun.storedDraws(problem, store, plan.keptClusters());
    while (true) {
      long goal = length;
      runner.inParallel(
          chains,
          (index, pool) -> {
            int id = only == null ? index : only;
            runner.drive(
                RunStore.chainSlot(id), new ChainRun(problem, plan, given, store, id, pool), goal);
            return id;
          });
      if (settings.length().untilEss() == 0
          || !rule.extend(result(counts, design, settings, store).orElseThrow().draws())) {
        return;
      }
      length = ChainRun.length(settings, rule.target());
      runner.plan(chains * (length - goal));
    }
  }

  private static Runner runner(
      Counts counts, Design design, Settings settings, RunStore store, RunControl control) {
    return new Runner(
        store,
        control,
        FitCost.chainsAtOnce(
            counts,
            design.terms().size(),
            settings,
            control.threads(),
            Runtime.getRuntime().maxMemory()));
  }

  /** Pools the draws that a store holds, if it has any. It only reads, and reads draws lazily. */
  public static Optional<FitResult> result(
      Counts counts, Design design, Settings settings, RunStore store) {
    int wanted = new StoppingRule(settings.length(), store).target();
    return Plan.load(store, counts.categories())
        .flatMap(plan -> Pooling.pool(counts, design, settings, plan, store, wanted));
  }

  /** Runs a fit and keeps it on the heap. */
  public static FitResult inMemory(
      Counts counts, Design design, Settings settings, RunControl control) {
    RunStore store = new MemoryRunStore();
    run(counts, design, settings, store, control);
    return result(counts, design, settings, store).orElseThrow();
  }

  /** Fits the model without covariates alone. */
  public static StickBreakingFit stickBreaking(
      Counts counts, Settings settings, RunControl control) {
    Design design = Design.interceptOnly(counts.units());
    checkSize(counts, settings.model().stickClusters());
    Problem problem = Problem.of(counts, design, settings, Kernels.best());
    Runner runner = runner(counts, design, settings, new MemoryRunStore(), control);
    runner.plan(
        (long) settings.sampler().starts() * StickBreakingRun.startLength(settings)
            + StickBreakingRun.drawLength(settings));
    String best = Planner.best(StickBreakingRun.runStarts(problem, runner)).slot();
    return StickBreakingRun.runDraws(problem, runner, best, true)
        .result(counts.units(), settings.model().share());
  }

  /**
   * Checks that the data and the settings suit each other.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static void check(Counts counts, Design design, Settings settings) {
    Settings.Model model = settings.model();
    require(
        design.units() == counts.units(),
        "the counts have " + counts.units() + " units but the design has " + design.units());
    checkSize(counts, FitCost.mostClusters(settings));
    for (String term : model.termVariances().keySet()) {
      require(
          design.terms().contains(term),
          "prior-variance names '"
              + term
              + "', but the terms are "
              + String.join(", ", design.terms()));
    }
    require(
        model.method() == Method.JOINT || !settings.sampler().independentStarts(),
        "independent-starts needs the joint method: the others share one stick-breaking fit");
    require(
        counts.tokens() <= 2_000_000_000L || settings.sampler().kernel() == Kernel.BLOCKED,
        "over 2 billion tokens need the blocked kernel");
    require(
        model.method() != Method.PUBLISHED
            || IntStream.range(0, counts.units())
                .allMatch(unit -> counts.unitTotal(unit) <= MAX_PUBLISHED_UNIT_TOKENS),
        "a unit with over 8 million tokens needs a method other than published");
  }

  private static void checkSize(Counts counts, int clusters) {
    require(counts.tokens() > 0, "every count is zero, so there is nothing to fit");
    require(
        (long) Math.max(counts.units(), counts.categories()) * (clusters + 15) <= MAX_TABLE_ENTRIES,
        "too many units or categories for "
            + clusters
            + " clusters on one machine; use fewer clusters, drop rare categories, or run on Spark");
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
