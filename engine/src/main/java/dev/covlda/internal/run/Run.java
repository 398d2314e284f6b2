package dev.covlda.internal.run;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A chain with a purpose, which {@link Runner} can step, save and resume. */
interface Run {
  /** Sets the first state, when there is no checkpoint. */
  void begin();

  /** Runs the iteration with this number, counted from 0. */
  void step(long iteration);

  /** Names an iteration's phase, for progress. */
  String phase(long iteration);

  void write(DataOutput out) throws IOException;

  void read(DataInput in) throws IOException;
}
