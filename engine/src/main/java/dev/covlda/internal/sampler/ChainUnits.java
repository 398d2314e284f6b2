package dev.covlda.internal.sampler;

/**
 * Units with what a fit keeps of each. Where they are spread over machines, both methods cover one
 * fixed sample of them, and {@link #write} saves the means of all.
 */
public interface ChainUnits extends Units {
  /** Returns a copy of the abundances, as [unit * clusters + cluster]. */
  int[] abundanceByUnit();

  /** Returns the means over kept iterations. */
  UnitMeans means();
}
