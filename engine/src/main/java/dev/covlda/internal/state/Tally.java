package dev.covlda.internal.state;

import dev.covlda.internal.math.Histogram;
import java.io.Serializable;
import java.util.Arrays;

/** What an allocation tells the shared parameters. */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;

  /** n[s,k], as [category * clusters + cluster]. */
  public final int[] categoryCounts;

  /** The abundances n[l,k], in one histogram for each dispersion. */
  public final Histogram[] abundances;

  /** The log-likelihood of the counts given the rates and compositions, when it was asked for. */
  public double logLikelihood;

  public Tally(ChainSpec spec) {
    categoryCounts = new int[Math.multiplyExact(spec.categories(), spec.clusters())];
    abundances = new Histogram[spec.dispersions()];
    Arrays.setAll(abundances, index -> new Histogram());
  }

  /** Adds another part's counts, whose sum does not depend on the order. */
  public void addCounts(Tally other) {
    for (int at = 0; at < categoryCounts.length; at++) {
      categoryCounts[at] += other.categoryCounts[at];
    }
    for (int index = 0; index < abundances.length; index++) {
      abundances[index].add(other.abundances[index]);
    }
  }
}
