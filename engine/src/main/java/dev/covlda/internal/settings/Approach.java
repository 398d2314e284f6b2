package dev.covlda.internal.settings;

import dev.covlda.Method;
import dev.covlda.PriorScale;
import java.util.Optional;

/**
 * All that a {@link Method} means.
 *
 * @param staged whether compositions come from a stick-breaking fit, and are not sampled
 * @param concentration the compositions' by default; empty to sample it
 * @param ownUpdate its token update, if the kernel does not choose that
 * @param biased whether every user of it must be warned
 */
public record Approach(
    boolean staged,
    PriorScale priorScale,
    Optional<Double> concentration,
    Optional<TokenUpdate> ownUpdate,
    boolean biased) {
  /** The Dirichlet concentration that the paper fixes. */
  public static final double PAPER_CONCENTRATION = 0.1;

  static Approach of(Method method) {
    Optional<Double> fixed = Optional.of(PAPER_CONCENTRATION);
    return switch (method) {
      case JOINT ->
          new Approach(false, PriorScale.SCALED, Optional.empty(), Optional.empty(), false);
      case TWO_STAGE -> new Approach(true, PriorScale.SCALED, fixed, Optional.empty(), false);
      case PUBLISHED ->
          new Approach(true, PriorScale.RAW, fixed, Optional.of(TokenUpdate.PUBLISHED), true);
    };
  }
}
