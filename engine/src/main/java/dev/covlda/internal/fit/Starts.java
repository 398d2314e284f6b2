package dev.covlda.internal.fit;

import dev.covlda.Counts;
import dev.covlda.internal.math.Assignment;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.run.StickBreakingRun;
import dev.covlda.internal.run.Trial;
import dev.covlda.internal.search.Terrain;
import dev.covlda.internal.settings.Settings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Trial starts that have run. */
record Starts(List<Trial.Outcome> all) {

  /** A cluster below this part of an even share is mostly noise, and no two starts agree on it. */
  private static final double SLIGHT = 0.05;

  /** So many other starts always count as near the best, lest a lone start vouch for itself. */
  private static final int LEAST_RIVALS = 3;

  static Starts ofStickBreaking(ChainFactory factory, Runner runner) {
    return new Starts(StickBreakingRun.runStarts(factory, runner));
  }

  static long stickBreakingIterations(Settings settings) {
    return (long) settings.fixedStarts() * StickBreakingRun.startLength(settings);
  }

  Trial.Outcome best() {
    return all.stream().max(Comparator.comparingDouble(Trial.Outcome::score)).orElseThrow();
  }

  /** As {@link #best}, but starts in one mode pool their scores, which leaves less to noise. */
  Trial.Outcome bestByMode() {
    return all.stream()
        .max(Comparator.comparingDouble(this::scoreOfMode).thenComparing(Trial.Outcome::score))
        .orElseThrow();
  }

  /** A start that was slow to settle should not pull its mode down, so this takes the median. */
  private double scoreOfMode(Trial.Outcome start) {
    double[] scores = inModeOf(start).stream().mapToDouble(Trial.Outcome::score).sorted().toArray();
    return scores[scores.length / 2];
  }

  /** Returns the starts that found all the clusters of one. */
  List<Trial.Outcome> inModeOf(Trial.Outcome start) {
    return all.stream().filter(other -> findsAll(start, other.composition())).toList();
  }

  private static boolean findsAll(Trial.Outcome start, double[][] other) {
    double[] shares = start.shares();
    return Assignment.findsAll(
        start.composition(), other, cluster -> shares[cluster] >= SLIGHT / shares.length);
  }

  /** Returns all but one. */
  Starts without(Trial.Outcome chosen) {
    return new Starts(all.stream().filter(start -> !start.slot().equals(chosen.slot())).toList());
  }

  /** Returns those whose scores lie within two posterior sds of a start's. */
  Starts near(Trial.Outcome chosen, Counts counts) {
    double spread = Terrain.spread(counts, chosen.shares().length);
    double lowest =
        all.stream()
            .map(Trial.Outcome::score)
            .sorted(Comparator.reverseOrder())
            .limit(LEAST_RIVALS)
            .reduce(chosen.score() - 2 * spread, Math::min);
    return new Starts(all.stream().filter(start -> start.score() >= lowest).toList());
  }

  /** Returns these as rivals, of which some are near the best. */
  Rivals asRivals(Starts nearBest) {
    return new Rivals(
        all.stream().map(Trial.Outcome::composition).toList(),
        all.stream()
            .map(start -> nearBest.all.contains(start) ? start.coefficients() : new double[0])
            .toList());
  }

  /** Returns all but the best, for a model without coefficients. */
  Rivals others() {
    return without(best()).asRivals(new Starts(List.of()));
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
