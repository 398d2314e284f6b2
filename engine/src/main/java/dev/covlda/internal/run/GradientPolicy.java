package dev.covlda.internal.run;

import dev.covlda.Kernel;
import dev.covlda.Method;

/** When the Hamiltonian move pays. The choice rests on the table's shape, never on a timing. */
final class GradientPolicy {
  /** Gibbs steps slow down in proportion to the tokens that pin each rate and composition. */
  private static final double LEAST_TOKENS_PER_VARIABLE = 10;

  /** Steps shrink, and the move's memory grows, with the number of variables. */
  private static final double MOST_VARIABLES = 500_000;

  // A gradient costs by the cell and a sweep by the token, so sparse tables reach the limit sooner.
  private static final double MOST_SPARSE_VARIABLES = 20_000;
  private static final double DENSE_TOKENS_PER_CELL = 5;

  private GradientPolicy() {}

  /** Returns the iterations from one move to the next, or 0 for none. */
  static int period(
      Settings settings, int units, int categories, int cells, long tokens, int clusters) {
    if (settings.model().method() != Method.JOINT
        || settings.sampler().kernel() != Kernel.BLOCKED) {
      return 0;
    }
    // A move grows dearer beside a Gibbs iteration as clusters are added.
    int period = clusters <= 8 ? 4 : 8;
    double variables = ((double) units + categories) * clusters;
    double most = tokens >= DENSE_TOKENS_PER_CELL * cells ? MOST_VARIABLES : MOST_SPARSE_VARIABLES;
    boolean pays =
        clusters > 1 && variables <= most && tokens >= LEAST_TOKENS_PER_VARIABLE * variables;
    return switch (settings.sampler().gradientMoves()) {
      case ON -> period;
      case OFF -> 0;
      case AUTO -> pays ? period : 0;
    };
  }
}
