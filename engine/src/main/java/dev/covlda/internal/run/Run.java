package dev.covlda.internal.run;

import dev.covlda.internal.store.Section;
import java.util.List;

/** A chain with a purpose, which {@link Runner} can step, save and resume. */
public interface Run {
  /** Sets the first state, when there is no checkpoint. */
  void begin();

  /** Runs the iteration with this number, counted from 0. */
  void step(long iteration);

  /** Names an iteration's phase, for progress. */
  String phase(long iteration);

  /** Returns all that its checkpoint holds. */
  List<Section> sections();
}
