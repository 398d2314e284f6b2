package dev.covlda.internal.fit;

import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.run.StickBreakingRun;
import dev.covlda.internal.run.Trial;
import dev.covlda.internal.settings.Settings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Trial starts that have run. */
record Starts(List<Trial.Outcome> all) {
  static Starts ofStickBreaking(ChainFactory factory, Runner runner) {
    return new Starts(StickBreakingRun.runStarts(factory, runner));
  }

  static long stickBreakingIterations(Settings settings) {
    return (long) settings.get(Settings.STARTS) * StickBreakingRun.startLength(settings);
  }

  Trial.Outcome best() {
    return all.stream().max(Comparator.comparingDouble(Trial.Outcome::score)).orElseThrow();
  }

  /** Returns the compositions of all but the best. */
  List<double[][]> others() {
    String best = best().slot();
    return all.stream()
        .filter(start -> !start.slot().equals(best))
        .map(Trial.Outcome::composition)
        .toList();
  }

  /** Describes stick-breaking starts, of which the best went on to these shares. */
  RunFacts.StickBreaking describe(Settings settings, double[] shares, int chosen) {
    double share = settings.get(Settings.SHARE);
    return new RunFacts.StickBreaking(
        Arrays.stream(shares).boxed().sorted(Comparator.reverseOrder()).toList(),
        all.stream().map(start -> StickBreakingRun.clustersHolding(share, start.shares())).toList(),
        StickBreakingRun.clustersHolding(share, shares),
        chosen);
  }
}
