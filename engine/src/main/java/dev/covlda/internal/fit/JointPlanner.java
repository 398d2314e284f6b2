package dev.covlda.internal.fit;

import dev.covlda.Counts;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.ChainRun;
import dev.covlda.internal.run.Pace;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.run.StickBreakingRun;
import dev.covlda.internal.run.Trial;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.store.Checkpoints;
import dev.covlda.internal.store.RunStore;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The joint method: chooses the number of clusters if need be, then the best of some starts. */
record JointPlanner(Settings settings) implements Planner {
  @Override
  public long iterations() {
    return (long) settings.get(Settings.STARTS).orElse(StartSearch.BATCH) * settings.startLength()
        + (settings.needsStickBreaking() ? Starts.stickBreakingIterations(settings) : 0);
  }

  /** The search for the number of clusters splits the table and lays one part out again. */
  @Override
  public double bytes(Counts counts, int clusters) {
    return settings.get(Settings.CLUSTERS).isEmpty()
        ? 1.5 * (16.0 * counts.cells() + 200.0 * counts.units())
        : 0;
  }

  @Override
  public Plan plan(ChainFactory factory, Runner runner) {
    Optional<Integer> given = settings.get(Settings.CLUSTERS);
    if (given.isPresent()) {
      return planAt(given.get(), null, null, factory, runner);
    }
    if (!settings.needsStickBreaking()) {
      double[][] grown = new ClusterSearch(factory, runner).grow();
      return planAt(grown.length, grown, null, factory, runner);
    }
    Starts sticks = Starts.ofStickBreaking(factory, runner);
    Trial.Outcome best = sticks.best();
    int byShare = StickBreakingRun.clustersHolding(settings.get(Settings.SHARE), best.shares());
    double[][] refined = new ClusterSearch(factory, runner).refine(best.largest(byShare));
    return planAt(
        refined.length,
        refined,
        sticks.describe(settings, best.shares(), refined.length),
        factory,
        runner);
  }

  /** The first start begins at the hint, if there is one, and the rest at random. */
  private Plan planAt(
      int clusters,
      double @Nullable [][] hint,
      RunFacts.@Nullable StickBreaking stickBreaking,
      ChainFactory factory,
      Runner runner) {
    int chains = settings.get(Settings.CHAINS);

    Starts starts;
    List<Trial.Outcome> chosen;
    if (settings.get(Settings.STARTS).isEmpty()) {
      StartSearch.Found found = new StartSearch(factory, clusters, runner).run(hint);
      starts = found.independent();
      chosen = Collections.nCopies(chains, found.chosen());
    } else {
      starts = runStarts(clusters, hint, factory, runner);
      chosen = IntStream.range(0, chains).mapToObj(chain -> bestFor(chain, starts)).toList();
    }
    Trial.Outcome best = new Starts(chosen).best();
    Starts others =
        settings.get(Settings.INDEPENDENT_STARTS) && chains > 1 ? starts : starts.without(best);
    Starts near = others.near(best, factory.counts());
    return new Plan(
        clusters,
        chosen.stream().map(Trial.Outcome::slot).toList(),
        new int[0],
        // A search that has left poor modes behind should not be judged by them.
        (settings.get(Settings.STARTS).isEmpty() ? near : others).asRivals(near),
        stickBreaking,
        starts.all().size(),
        starts.inModeOf(best).size(),
        Pace.first(settings),
        settings.startLength());
  }

  private Starts runStarts(
      int clusters, double @Nullable [][] hint, ChainFactory factory, Runner runner) {
    return new Starts(
        runner.inParallel(
            settings.fixedStarts(),
            (index, pool) -> {
              Trial.Orders orders =
                  new Trial.Orders(
                      "start-" + index,
                      "starts",
                      settings.startLength(),
                      index == 0 ? hint : null,
                      false);
              return Trial.ofRegression(factory, clusters, orders, runner.store(), pool)
                  .complete(runner);
            }));
  }

  private Trial.Outcome bestFor(int chain, Starts starts) {
    int groups = settings.get(Settings.INDEPENDENT_STARTS) ? settings.get(Settings.CHAINS) : 1;
    return new Starts(
            IntStream.range(0, starts.all().size())
                .filter(index -> index % groups == chain % groups)
                .mapToObj(starts.all()::get)
                .toList())
        .best();
  }

  @Override
  public boolean intact(Plan plan, RunStore store) {
    return plan.chainStarts().stream()
        .distinct()
        .allMatch(slot -> Checkpoints.iterations(store, slot) == plan.handedOver());
  }

  @Override
  public IntFunction<ChainRun.Origin> origins(Plan plan, ChainFactory factory, RunStore store) {
    return chain ->
        new ChainRun.Origin(
            plan.clusters(), List.of(plan.chainStarts().get(chain)), new float[0][], plan.pace());
  }
}
