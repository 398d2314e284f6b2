package dev.covlda.internal.fit;

import dev.covlda.internal.hamiltonian.HamiltonianPolicy;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.ChainRun;
import dev.covlda.internal.run.Pace;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.store.Checkpoints;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.internal.summary.ParameterSummary;
import java.util.function.IntFunction;

/**
 * What --thin auto does: it runs the chains in ever longer rounds, until one has good diagnostics
 * or the next takes all the work that is left.
 *
 * <p>The rounds belong to planning and have slots of their own, so that separate jobs can share
 * them. The fit's chains are the last round, and take over its draws if it has already run.
 */
record Pilot(ChainFactory factory, Runner runner) {
  /** Rounds keep this many whatever --draws says, so that a fit can be extended. */
  static final int DRAWS = 1000;

  /** The slot of the plan of the latest round. */
  static final String PLAN = "pilot-plan";

  /** Short chains flatter themselves, and a round that falls just short is wasted. */
  private static final double MARGIN = 2.5;

  /** Chains that were still drifting overstate by far how slowly they mix. */
  private static final int MOST_GROWTH = 15;

  static String slot(int round, int chain) {
    return "pilot-" + round + "-" + chain;
  }

  /** Returns the plan with the pace of the last round. */
  Plan lengthen(Plan first, Planner planner) {
    WorkLimit limit = new WorkLimit(factory, first.clusters());
    double left = limit.iterationsPerDraw();
    Plan plan = first;
    // A round is worth trying only while a longer one could follow it.
    while (left >= 3 * plan.pace().thin() && !plan.pace().intense()) {
      int thin = plan.pace().thin();
      double shortfall = shortfall(run(plan, planner));
      if (shortfall <= 1) {
        break;
      }
      left -= thin;
      plan = plan.after(DRAWS, factory.settings(), next(plan, thin * shortfall, left, limit));
    }
    return plan;
  }

  private Pace next(Plan plan, double needed, double left, WorkLimit limit) {
    int round = plan.pace().round() + 1;
    double wanted = Math.ceil(MARGIN * needed);
    double dearer =
        HamiltonianPolicy.CURRENT.costOfEveryIteration(
            factory.regression(plan.clusters()).hamiltonianPeriod());
    if (wanted > left && dearer > 1 && dearer <= left && !limit.extended()) {
      return new Pace(round, (int) Math.round(left / dearer), true);
    }
    return new Pace(
        round, (int) Math.min(left, Math.min(wanted, MOST_GROWTH * plan.pace().thin())), false);
  }

  private FitResult run(Plan plan, Planner planner) {
    Settings settings = factory.settings();
    RunStore store = runner.store();
    plan.save(store, PLAN);
    IntFunction<ChainRun.Origin> origins = planner.origins(plan, factory, store);
    IntFunction<String> slots = chain -> slot(plan.pace().round(), chain);
    long length = plan.pace().length(settings, DRAWS);
    // The fit has foreseen one round for its chains.
    runner.plan(plan.pace().round() == 0 ? 0 : settings.get(Settings.CHAINS) * length);
    runner.inParallel(
        settings.get(Settings.CHAINS),
        (chain, pool) -> {
          String slot = slots.apply(chain);
          runner.drive(
              slot, new ChainRun(factory, origins.apply(chain), store, chain, slot, pool), length);
          return chain;
        });
    return Pooling.pool(factory.counts(), factory.design(), settings, plan, store, slots, DRAWS)
        .orElseThrow();
  }

  /** Returns about how many times longer the worst parameter needs the chains to be. */
  private static double shortfall(FitResult round) {
    return FitSummary.of(round, 0.95)
        .parameters(round.settings())
        .mapToDouble(Pilot::shortfall)
        .max()
        .orElse(0);
  }

  /** A parameter that never moves has no diagnostics, and running on would not help it. */
  private static double shortfall(ParameterSummary parameter) {
    double need = StoppingRule.need(FitSummary.LEAST_ESS, parameter.leastEss(), parameter.rhat());
    return Double.isNaN(need) ? 0 : need;
  }

  /** Gives a chain that has not begun the draws of the last round, if that has run. */
  void handOver(Plan plan, int chain, ChainRun run) {
    Settings settings = factory.settings();
    String slot = slot(plan.pace().round(), chain);
    RunStore store = runner.store();
    if (settings.get(Settings.THIN).isEmpty()
        && settings.get(Settings.DRAWS) >= DRAWS
        && Checkpoints.iterations(store, slot) == plan.pace().length(settings, DRAWS)
        && Checkpoints.iterations(store, RunStore.chainSlot(chain)) < 0) {
      run.takeOver(slot);
      runner.alias(RunStore.chainSlot(chain), slot);
    }
  }
}
