package dev.covlda.internal.hamiltonian;

import dev.covlda.Counts;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.settings.TokenUpdate;

/**
 * When the Hamiltonian move pays. The choice rests on the table's shape, never on a timing.
 *
 * @param leastTokensPerVariable Gibbs steps slow down in proportion to the tokens that pin each
 *     rate and composition
 * @param mostVariables steps shrink, and the move's memory grows, with the number of variables
 * @param mostSparseVariables a gradient costs by the cell and a sweep by the token, so sparse
 *     tables reach the limit sooner
 * @param denseTokensPerCell where a table stops being sparse
 * @param shortPeriod the period at few clusters. It doubles at more, where a move is dearer beside
 *     a Gibbs iteration
 */
public record HamiltonianPolicy(
    double leastTokensPerVariable,
    double mostVariables,
    double mostSparseVariables,
    double denseTokensPerCell,
    int shortPeriod) {
  /** Checkpoints of format 1 do not say whether they hold the move, so this must never change. */
  public static final HamiltonianPolicy OF_FORMAT_ONE =
      new HamiltonianPolicy(10, 500_000, 20_000, 5, 4);

  public static final HamiltonianPolicy CURRENT = OF_FORMAT_ONE;

  /** Returns the iterations from one move to the next, or 0 for none. */
  public int period(Settings settings, Counts counts, int clusters) {
    if (settings.approach().staged() || settings.tokenUpdate() != TokenUpdate.BLOCKED) {
      return 0;
    }
    int period = clusters <= 8 ? shortPeriod : 2 * shortPeriod;
    double variables = ((double) counts.units() + counts.categories()) * clusters;
    double most =
        counts.tokens() >= denseTokensPerCell * counts.cells()
            ? mostVariables
            : mostSparseVariables;
    boolean pays =
        clusters > 1 && variables <= most && counts.tokens() >= leastTokensPerVariable * variables;
    return switch (settings.get(Settings.GRADIENT_MOVES)) {
      case ON -> period;
      case OFF -> 0;
      case AUTO -> pays ? period : 0;
    };
  }

  /**
   * Returns how many times dearer an iteration is if each makes the move, or 1 where that does not
   * pay. It pays only with the long paths of many clusters, which cross between nearby modes.
   */
  public double costOfEveryIteration(int period) {
    return period > shortPeriod ? 0.4 * period : 1;
  }
}
