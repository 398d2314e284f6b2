package dev.covlda.internal.run;

import dev.covlda.Kernel;
import dev.covlda.Method;

/** When the Hamiltonian move pays. The choice rests on the table's shape, never on a timing. */
final class GradientPolicy {
  /** A move costs three or four Gibbs iterations, so this splits the time about evenly. */
  private static final int PERIOD = 4;

  /** Gibbs steps slow down in proportion to the tokens that pin each rate and composition. */
  private static final double LEAST_TOKENS_PER_VARIABLE = 10;

  /** Steps shrink, and the move's memory grows, with the number of variables. */
  private static final double MOST_VARIABLES = 500_000;

  private GradientPolicy() {}

  /** Returns the iterations from one move to the next, or 0 for none. */
  static int period(Settings settings, int units, int categories, long tokens, int clusters) {
    if (settings.model().method() != Method.JOINT
        || settings.sampler().kernel() != Kernel.BLOCKED) {
      return 0;
    }
    double variables = ((double) units + categories) * clusters;
    return switch (settings.sampler().gradientMoves()) {
      case ON -> PERIOD;
      case OFF -> 0;
      case AUTO ->
          clusters > 1
                  && variables <= MOST_VARIABLES
                  && tokens >= LEAST_TOKENS_PER_VARIABLE * variables
              ? PERIOD
              : 0;
    };
  }
}
