package dev.covlda.internal.run;

import dev.covlda.internal.sampler.ChainSpec;
import dev.covlda.internal.sampler.ChainUnits;
import dev.covlda.internal.sampler.WorkerPool;

/** Where the units of a chain are run: on this machine's threads, or on other machines. */
public interface Placement {
  /** Returns new units, without state, for the chain that a slot holds. */
  ChainUnits open(String slot, ChainSpec spec, WorkerPool pool);
}
