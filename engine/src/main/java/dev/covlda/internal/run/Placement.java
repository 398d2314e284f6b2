package dev.covlda.internal.run;

import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Units;

/** Where the units of a chain are run: on this machine's threads, or on other machines. */
public interface Placement {
  /** Returns new units, without state, for the chain that a slot holds. */
  Units open(String slot, ChainSpec spec, WorkerPool pool);
}
