package dev.covlda.internal.run;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.Method;
import dev.covlda.internal.math.Ranking;
import dev.covlda.internal.result.RunFacts;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The phases before the chains: how many clusters there are, and where each chain begins. */
record Planner(Counts counts, Design design, Problem problem, Runner runner) {

  /** Returns the warm-up iterations that each trial start takes over from the chains. */
  static int startLength(Settings settings) {
    return settings.model().method() == Method.JOINT
        ? Math.max(1, settings.sampler().warmup() / 2)
        : 0;
  }

  /**
   * Returns the iterations of these phases, leaving out any refinement of the number of clusters.
   */
  static long iterations(Settings settings) {
    long starts = settings.sampler().starts();
    long total = starts * startLength(settings);
    if (settings.model().needsStickBreaking()) {
      total += starts * StickBreakingRun.startLength(settings);
    }
    return settings.model().method() == Method.JOINT
        ? total
        : total + StickBreakingRun.drawLength(settings);
  }

  static Trial.Outcome best(List<Trial.Outcome> outcomes) {
    return outcomes.stream().max(Comparator.comparingDouble(Trial.Outcome::score)).orElseThrow();
  }

  /**
   * Returns the stored plan, or makes it. Making it again mends a phase whose checkpoint was lost.
   */
  Plan loadOrPlan() {
    Optional<Plan> stored = Plan.load(runner.store(), counts.categories()).filter(this::intact);
    if (stored.isPresent()) {
      return stored.get();
    }
    runner.plan(iterations(problem.settings()));
    Plan plan = plan();
    plan.save(runner.store());
    return plan;
  }

  private boolean intact(Plan plan) {
    Settings settings = problem.settings();
    return settings.model().method() == Method.JOINT
        ? plan.chainStarts().stream()
            .distinct()
            .allMatch(slot -> Checkpoints.iterations(runner.store(), slot) == startLength(settings))
        : StickBreakingRun.finished(settings, runner.store());
  }

  private Plan plan() {
    Settings.Model model = problem.settings().model();
    Integer given = model.clusters();
    if (given != null && model.method() == Method.JOINT) {
      return planJoint(given, null, null);
    }
    List<Trial.Outcome> starts = StickBreakingRun.runStarts(problem, runner);
    Trial.Outcome best = best(starts);
    if (model.method() == Method.JOINT) {
      int byShare = StickBreakingRun.clustersHolding(model.share(), best.shares());
      double[][] refined =
          new ClusterSearch(counts, design, problem, runner).refine(best.largest(byShare));
      return planJoint(refined.length, refined, describe(best.shares(), starts, refined.length));
    }
    double[] shares = StickBreakingRun.runDraws(problem, runner, best.slot(), false).shares();
    int clusters = given == null ? StickBreakingRun.clustersHolding(model.share(), shares) : given;
    return new Plan(
        clusters,
        List.of(),
        Arrays.copyOf(Ranking.decreasing(shares), clusters),
        others(starts, best),
        describe(shares, starts, clusters));
  }

  private RunFacts.StickBreaking describe(double[] shares, List<Trial.Outcome> starts, int chosen) {
    double share = problem.settings().model().share();
    return new RunFacts.StickBreaking(
        Arrays.stream(shares).boxed().sorted(Comparator.reverseOrder()).toList(),
        starts.stream()
            .map(start -> StickBreakingRun.clustersHolding(share, start.shares()))
            .toList(),
        StickBreakingRun.clustersHolding(share, shares),
        chosen);
  }

  /** The first start begins at the hint, if there is one, and the rest at random. */
  private Plan planJoint(
      int clusters, double @Nullable [][] hint, RunFacts.@Nullable StickBreaking stickBreaking) {
    Settings.Sampler sampler = problem.settings().sampler();
    List<Trial.Outcome> starts =
        runner.inParallel(
            sampler.starts(),
            (index, pool) ->
                new Trial(
                        problem,
                        problem.regression(clusters),
                        new Trial.Orders(
                            "start-" + index,
                            "starts",
                            startLength(problem.settings()),
                            index == 0 ? hint : null,
                            false),
                        pool)
                    .complete(runner));
    int groups = sampler.independentStarts() ? sampler.chains() : 1;
    List<String> chainStarts =
        IntStream.range(0, sampler.chains())
            .mapToObj(
                chain ->
                    IntStream.range(0, starts.size())
                        .filter(index -> index % groups == chain % groups)
                        .mapToObj(starts::get)
                        .toList())
            .map(group -> best(group).slot())
            .toList();
    List<double[][]> witnesses =
        groups == 1
            ? others(starts, best(starts))
            : starts.stream().map(Trial.Outcome::composition).toList();
    return new Plan(clusters, chainStarts, new int[0], witnesses, stickBreaking);
  }

  private static List<double[][]> others(List<Trial.Outcome> starts, Trial.Outcome chosen) {
    return starts.stream()
        .filter(start -> !start.slot().equals(chosen.slot()))
        .map(Trial.Outcome::composition)
        .toList();
  }
}
