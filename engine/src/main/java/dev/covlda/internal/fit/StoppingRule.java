package dev.covlda.internal.fit;

import dev.covlda.internal.diagnostics.Convergence;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.store.Checkpoints;
import dev.covlda.internal.store.RunStore;
import java.util.List;

/** How many draws the chains should reach. Each decision is saved, so a resumed run repeats it. */
record StoppingRule(Settings settings, RunStore store) {
  private static final String SLOT = "length";
  private static final double MAX_RHAT = 1.01;
  private static final long VALUES_AT_ONCE = 2_000_000;

  int target() {
    if (settings.get(Settings.UNTIL_ESS) == 0) {
      return settings.get(Settings.DRAWS);
    }
    long decided = Math.min(settings.get(Settings.MAX_DRAWS), Checkpoints.iterations(store, SLOT));
    return (int) Math.max(settings.get(Settings.DRAWS), decided);
  }

  /**
   * Raises the target unless the draws are good enough or at their limit; returns whether it did.
   */
  boolean extend(Draws draws) {
    if (draws.length() >= settings.get(Settings.MAX_DRAWS)) {
      return false;
    }
    double shortfall = shortfall(draws);
    if (shortfall <= 1) {
      return false;
    }
    // Early estimates of the ESS are noisy, so grow by at most a doubling at a time.
    double growth = Math.max(1.25, Math.min(2, 1.1 * shortfall));
    Checkpoints.save(
        store,
        SLOT,
        Math.min(settings.get(Settings.MAX_DRAWS), (long) Math.ceil(growth * draws.length())),
        List.of());
    return true;
  }

  /** Returns about how many times longer the worst parameter needs the chains to be. */
  private double shortfall(Draws draws) {
    double worst = shortfall(draws, 0, draws.layout().coefficients());
    for (DrawVariable variable : draws.layout().addedParameters()) {
      int first = draws.layout().first(variable.name());
      worst = Math.max(worst, shortfall(draws, first, first + variable.size()));
    }
    return worst;
  }

  private double shortfall(Draws draws, int first, int end) {
    int batch = (int) Math.max(1, VALUES_AT_ONCE / draws.chains() / draws.length());
    double worst = 0;
    for (int from = first; from < end && worst < 2; from += batch) {
      for (double[][] chains : draws.columns(from, Math.min(end, from + batch))) {
        double need =
            need(
                settings.get(Settings.UNTIL_ESS),
                Convergence.essBulk(chains),
                Convergence.rhat(chains));
        worst = Math.max(worst, Double.isNaN(need) ? 2 : need);
      }
    }
    return worst;
  }

  /** Returns about how many times longer one parameter needs the chains to be, or NaN. */
  static double need(int wantedEss, double ess, double rhat) {
    return Math.max(wantedEss / ess, (rhat - 1) / (MAX_RHAT - 1));
  }
}
