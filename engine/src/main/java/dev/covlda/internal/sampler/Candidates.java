package dev.covlda.internal.sampler;

import java.io.Serializable;

/** Points at which a slice move wants the regression's log-likelihood, each for all clusters. */
public final class Candidates implements Serializable {
  private static final long serialVersionUID = 1L;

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
}
