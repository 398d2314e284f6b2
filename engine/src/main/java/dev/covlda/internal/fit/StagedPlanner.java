package dev.covlda.internal.fit;

import dev.covlda.Counts;
import dev.covlda.internal.math.Ranking;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.ChainRun;
import dev.covlda.internal.run.Pace;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.run.StickBreakingRun;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.store.RunStore;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** The two-stage methods: every chain takes its compositions from one stick-breaking fit. */
record StagedPlanner(Settings settings) implements Planner {
  @Override
  public long iterations() {
    return Starts.stickBreakingIterations(settings) + StickBreakingRun.drawLength(settings);
  }

  @Override
  public double bytes(Counts counts, int clusters) {
    return Math.max((double) StickBreakingRun.STORED_BYTES, 40.0 * counts.categories() * clusters);
  }

  @Override
  public Plan plan(ChainFactory factory, Runner runner) {
    Starts starts = Starts.ofStickBreaking(factory, runner);
    double[] shares =
        StickBreakingRun.runDraws(factory, runner, starts.best().slot(), false).shares();
    int clusters =
        settings
            .get(Settings.CLUSTERS)
            .orElse(StickBreakingRun.clustersHolding(settings.get(Settings.SHARE), shares));
    return new Plan(
        clusters,
        List.of(),
        Arrays.copyOf(Ranking.decreasing(shares), clusters),
        starts.others(),
        starts.describe(settings, shares, clusters),
        starts.all().size(),
        0,
        Pace.first(settings),
        0);
  }

  @Override
  public boolean intact(Plan plan, RunStore store) {
    return StickBreakingRun.finished(settings, store);
  }

  @Override
  public IntFunction<ChainRun.Origin> origins(Plan plan, ChainFactory factory, RunStore store) {
    float[][] given = StickBreakingRun.storedDraws(factory, store, plan.keptClusters());
    return chain -> new ChainRun.Origin(plan.clusters(), List.of(), given, plan.pace());
  }
}
