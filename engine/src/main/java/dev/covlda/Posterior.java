package dev.covlda;

import java.util.List;

/**
 * A fitted model. Clusters are numbered from 0 by decreasing share; units and categories keep their
 * order. Not for implementing. An index out of range throws {@link IndexOutOfBoundsException}.
 */
public interface Posterior {
  /** Returns the number of clusters. */
  int clusters();

  /** Returns the terms of the design. */
  List<String> terms();

  /** Returns the units' names. */
  List<String> unitNames();

  /** Returns the categories' names. */
  List<String> categoryNames();

  /**
   * Returns the change in a cluster's log abundance for one more of a term, in the term's own
   * units.
   *
   * @throws IllegalArgumentException if the design has no such term
   */
  Estimate coefficient(int cluster, String term);

  /** Returns a cluster's negative binomial size N, the same for all unless set otherwise. */
  Estimate dispersion(int cluster);

  /** Returns a cluster's share of all tokens. */
  double share(int cluster);

  /** Returns a cluster's mean composition, by category. */
  double[] composition(int cluster);

  /** Returns a unit's mean number of tokens in each cluster. */
  double[] abundance(int unit);

  /** Returns a unit's mean proportions of the clusters; for an empty unit, the expected ones. */
  double[] proportions(int unit);

  /** Returns the seed, which repeats this fit. */
  long seed();

  /**
   * Returns whether the vector kernels ran. They need {@code --add-modules=jdk.incubator.vector}.
   */
  boolean vectorized();

  /** Returns reasons to distrust the fit, each with what to do next. */
  List<String> warnings();

  /** Returns the {@link #warnings}, each with a kind that a program can test. */
  default List<Warning> diagnose() {
    return warnings().stream().map(text -> new Warning(Warning.Kind.OTHER, text)).toList();
  }
}
