package dev.covlda.internal.sampler;

import java.io.Serializable;

/** Points at which a slice move wants the regression's log-likelihood, each for all clusters. */
public final class Candidates implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How many points a slice move may try. */
  public static final int MOST = LockstepSlice.TRIES;

  final double[][] coefficients;
  final double[][] dispersion;

  /** The clusters that are still searching. */
  final boolean[] active;

  /** The answers, as [candidate][cluster]. */
  final double[][] logLikelihood;

  Candidates(ChainSpec spec) {
    coefficients = new double[LockstepSlice.TRIES][spec.clusters() * spec.terms()];
    dispersion = new double[LockstepSlice.TRIES][spec.clusters()];
    active = new boolean[spec.clusters()];
    logLikelihood = new double[LockstepSlice.TRIES][spec.clusters()];
  }

  /** Returns the live array of one candidate's answers, by cluster. */
  public double[] answers(int candidate) {
    return logLikelihood[candidate];
  }
}
