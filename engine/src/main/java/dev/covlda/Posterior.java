package dev.covlda;

import java.util.List;
import java.util.OptionalDouble;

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

  /** Returns how much a cluster's top five categories occur in the same units. */
  default double coherence(int cluster) {
    throw notImplemented();
  }

  /** Returns how well other starts found the same cluster, from 0 to 1; none with one start. */
  default OptionalDouble stability(int cluster) {
    throw notImplemented();
  }

  /**
   * Returns the share of the other near-best starts that found a cluster with the same sign of a
   * coefficient; none without such starts.
   *
   * @throws IllegalArgumentException if the design has no such term
   */
  default OptionalDouble survival(int cluster, String term) {
    throw notImplemented();
  }

  /** Returns draws of a cluster's composition, by category. */
  default KeptDraws compositionDraws(int cluster) {
    throw notImplemented();
  }

  /** Returns draws of a cluster's number of tokens, by unit. */
  default KeptDraws abundanceDraws(int cluster) {
    throw notImplemented();
  }

  /** Returns the log-likelihood of all counts, given the compositions and each unit's own rates. */
  default Estimate logLikelihood() {
    throw notImplemented();
  }

  /**
   * Returns the log-likelihood of each unit's counts, on the same conditions. The rates are drawn
   * afresh, so its sum agrees with {@link #logLikelihood} on average, and not draw by draw.
   */
  default KeptDraws logLikelihoodByUnit() {
    throw notImplemented();
  }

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

  // Methods added since release 1 have bodies, so that a program's own stand-ins still compile.
  private static UnsupportedOperationException notImplemented() {
    return new UnsupportedOperationException("only a posterior that covlda made has this");
  }
}
