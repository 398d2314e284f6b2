package dev.covlda.internal.fit;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.StickBreakingFit;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.predict.HeldOutScore;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.TableSize;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.ChainRun;
import dev.covlda.internal.run.Pace;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.run.StickBreakingRun;
import dev.covlda.internal.run.Trial;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.store.MemoryRunStore;
import dev.covlda.internal.store.RunStore;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A whole fit, from counts to pooled chains. */
public final class Fit {
  /** Tables of units or categories by clusters are stored as one record of four bytes an entry. */
  private static final long MAX_TABLE_ENTRIES = 500_000_000;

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
        && (only < 0
            || only >= settings.get(Settings.CHAINS)
            || settings.get(Settings.UNTIL_ESS) > 0)) {
      throw new IllegalArgumentException(
          "chain-id must name one of the chains, and cannot be used with until-ess, which needs them all");
    }
    ChainFactory factory = ChainFactory.of(counts, design, settings, Kernels.best());
    run(factory, runner(counts, design, settings, store, control), only);
  }

  /** Does all that {@link #run} does before the chains begin, and no more. */
  public static void plan(
      Counts counts, Design design, Settings settings, RunStore store, RunControl control) {
    check(counts, design, settings);
    ChainFactory factory = ChainFactory.of(counts, design, settings, Kernels.best());
    Planner.of(settings).loadOrPlan(factory, runner(counts, design, settings, store, control));
  }

  /**
   * As {@link #run}, for units that are run on other machines, one chain at a time. The settings
   * must ask for the joint method, a given number of clusters, the blocked kernel and no
   * Hamiltonian move. The result holds the sample's units, and its coherence is the sample's.
   */
  public static void runSpread(
      TableSize whole, ChainFactory factory, RunStore store, RunControl control) {
    WholeTable.save(store, whole);
    run(factory, new Runner(store, control, 1), null);
  }

  /** Returns, for each chain and cluster of a {@link #result}, the chain's own number for it. */
  public static int[][] ownClusters(FitResult result) {
    return ((MatchedDraws) result.draws()).source();
  }

  private static void run(ChainFactory factory, Runner runner, @Nullable Integer only) {
    Settings settings = factory.settings();
    RunStore store = runner.store();
    StoppingRule rule = new StoppingRule(settings, store);
    int chains = only == null ? settings.get(Settings.CHAINS) : 1;
    long foreseen = chains * Pace.first(settings).length(settings, rule.target());
    runner.plan(foreseen);
    Planner planner = Planner.of(settings);
    Plan plan = planner.loadOrPlan(factory, runner);
    IntFunction<ChainRun.Origin> origins = planner.origins(plan, factory, store);
    long length = plan.pace().length(settings, rule.target());
    if (!runner.began(Pilot.slot(0, 0))) {
      runner.plan(chains * length - foreseen);
    } else if (!runner.began(Pilot.slot(plan.pace().round(), 0))) {
      runner.plan(chains * length);
    }
    while (true) {
      long goal = length;
      runner.inParallel(
          chains,
          (index, pool) -> {
            int id = only == null ? index : only;
            String slot = RunStore.chainSlot(id);
            ChainRun run = new ChainRun(factory, origins.apply(id), store, id, slot, pool);
            new Pilot(factory, runner).handOver(plan, id, run);
            runner.drive(slot, run, goal);
            return id;
          });
      if (settings.get(Settings.UNTIL_ESS) == 0
          || !rule.extend(
              result(factory.counts(), factory.design(), settings, store).orElseThrow().draws())) {
        return;
      }
      length = plan.pace().length(settings, rule.target());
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
    int wanted = new StoppingRule(settings, store).target();
    return Plan.load(store, Plan.SLOT, settings, counts.categories())
        .flatMap(
            plan ->
                Pooling.pool(counts, design, settings, plan, store, RunStore::chainSlot, wanted));
  }

  /** Pools the latest round of a fit that is still choosing its thinning, as a partial result. */
  public static Optional<FitResult> draft(
      Counts counts, Design design, Settings settings, RunStore store) {
    return Plan.load(store, Pilot.PLAN, settings, counts.categories())
        .flatMap(
            plan ->
                Pooling.pool(
                    counts,
                    design,
                    settings,
                    plan,
                    store,
                    chain -> Pilot.slot(plan.pace().round(), chain),
                    Integer.MAX_VALUE));
  }

  /** Runs a fit and keeps it on the heap. */
  public static FitResult inMemory(
      Counts counts, Design design, Settings settings, RunControl control) {
    RunStore store = new MemoryRunStore();
    run(counts, design, settings, store, control);
    return result(counts, design, settings, store).orElseThrow();
  }

  /**
   * Scores a given number of clusters on whole cells. Each start runs for the length of warm-up,
   * and the one that fits the other cells best is scored.
   *
   * @param split which of the seed's splits to make
   */
  public static HeldOutScore scoreCells(
      Counts counts,
      Design design,
      Settings settings,
      double share,
      int split,
      RunControl control) {
    check(counts, design, settings);
    ChainFactory factory = ChainFactory.of(counts, design, settings, Kernels.best());
    Validation validation = Validation.of(factory, share, factory.key("split-" + split), 0);
    require(validation.usable(), "the counts are too few to hold any cells out");
    Runner runner = runner(counts, design, settings, new MemoryRunStore(), control);
    int length = Math.max(2, settings.get(Settings.WARMUP));
    int clusters = settings.get(Settings.CLUSTERS).orElseThrow();
    runner.plan((long) settings.fixedStarts() * length);
    return runner
        .inParallel(
            settings.fixedStarts(),
            (index, pool) ->
                validation.run(
                    clusters,
                    new Trial.Orders("start-" + index, "starts", length, null, true),
                    runner,
                    pool))
        .stream()
        .max(Comparator.comparingDouble(scored -> scored.outcome().score()))
        .orElseThrow()
        .score();
  }

  /** Fits the model without covariates alone. */
  public static StickBreakingFit stickBreaking(
      Counts counts, Settings settings, RunControl control) {
    Design design = Design.interceptOnly(counts.units());
    checkSize(counts, settings.stickClusters());
    ChainFactory factory = ChainFactory.of(counts, design, settings, Kernels.best());
    Runner runner = runner(counts, design, settings, new MemoryRunStore(), control);
    runner.plan(Starts.stickBreakingIterations(settings) + StickBreakingRun.drawLength(settings));
    String best = Starts.ofStickBreaking(factory, runner).best().slot();
    return StickBreakingRun.runDraws(factory, runner, best, true)
        .result(counts.units(), settings.get(Settings.SHARE));
  }

  /**
   * Checks that the data and the settings suit each other.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static void check(Counts counts, Design design, Settings settings) {

    require(
        design.units() == counts.units(),
        "the counts have " + counts.units() + " units but the design has " + design.units());
    checkSize(counts, FitCost.mostClusters(settings));
    for (String term : settings.get(Settings.PRIOR_VARIANCE).byTerm().keySet()) {
      require(
          design.terms().stream().map(String::strip).anyMatch(term::equals),
          "prior-variance names '"
              + term
              + "', but the terms are "
              + String.join(", ", design.terms()));
    }
    require(
        !settings.approach().staged() || !settings.get(Settings.INDEPENDENT_STARTS),
        "independent-starts needs the joint method: the others share one stick-breaking fit");
    settings.tokenUpdate().refusal(counts).ifPresent(reason -> require(false, reason));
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
