package dev.covlda.internal.fit;

import dev.covlda.Counts;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.ChainRun;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.store.RunStore;
import java.util.Optional;
import java.util.function.IntFunction;

/** The phases before the chains: how many clusters there are, and where each chain begins. */
interface Planner {
  static Planner of(Settings settings) {
    return settings.approach().staged() ? new StagedPlanner(settings) : new JointPlanner(settings);
  }

  /**
   * Returns the iterations of these phases, leaving out any refinement of the number of clusters.
   */
  long iterations();

  /** Returns the memory that these phases hand on to the chains. */
  double bytes(Counts counts, int clusters);

  Plan plan(ChainFactory factory, Runner runner);

  /** Returns whether the store still holds all that a plan needs. */
  boolean intact(Plan plan, RunStore store);

  /** Returns where each chain comes from. */
  IntFunction<ChainRun.Origin> origins(Plan plan, ChainFactory factory, RunStore store);

  /**
   * Returns the stored plan, or makes it. Making it again mends a phase whose checkpoint was lost.
   */
  default Plan loadOrPlan(ChainFactory factory, Runner runner) {
    RunStore store = runner.store();
    Optional<Plan> stored =
        Plan.load(store, Plan.SLOT, factory.settings(), factory.counts().categories())
            .filter(plan -> intact(plan, store));
    if (stored.isPresent()) {
      return stored.get();
    }
    runner.plan(iterations());
    Plan plan = plan(factory, runner);
    if (factory.settings().get(Settings.THIN).isEmpty()) {
      plan = new Pilot(factory, runner).lengthen(plan, this);
    }
    plan.save(store, Plan.SLOT);
    return plan;
  }
}
