package dev.covlda.internal.state;

import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.store.Section;
import java.util.List;

/**
 * One step of a chain's iteration. Outside warm-up it leaves the posterior invariant. It owns its
 * part of the checkpoint, and names the variables that it adds to a draw.
 */
public interface Move {
  /** Makes the move. Its randomness must come from the iteration's key, or the shared stream. */
  void step(long key, Stage stage);

  /** Learns from a whole iteration of warm-up. */
  default void tune() {}

  /** Returns whether it also runs while a start fits the units to compositions that stay put. */
  default boolean fitsUnits() {
    return false;
  }

  /** Returns all of its own that later iterations depend on. */
  default List<Section> sections() {
    return List.of();
  }

  /** Returns the variables that it adds to the {@link PaperVariables}. */
  default List<DrawVariable> variables() {
    return List.of();
  }

  /** Writes its variables. It may also revise those that an earlier move wrote. */
  default void record(Draw draw) {}

  /** Returns its term of the log posterior after an iteration, up to a constant. */
  default double logDensity() {
    return 0;
  }
}
