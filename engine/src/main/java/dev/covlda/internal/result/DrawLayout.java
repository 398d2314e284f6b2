package dev.covlda.internal.result;

/**
 * The columns of one draw: coefficients, dispersions, then three single numbers.
 *
 * @param dispersions 1 when shared, else the number of clusters
 */
public record DrawLayout(int clusters, int terms, int dispersions) {
  public int coefficients() {
    return clusters * terms;
  }

  public int coefficient(int cluster, int term) {
    return cluster * terms + term;
  }

  /** Returns the column of a cluster's dispersion, shared or not. */
  public int dispersion(int cluster) {
    return coefficients() + (dispersions == 1 ? 0 : cluster);
  }

  /** Returns the column of the compositions' Dirichlet concentration, constant when fixed. */
  public int concentration() {
    return coefficients() + dispersions;
  }

  /** Returns the column of the Poisson log-likelihood of the counts, given g and phi. */
  public int logLikelihood() {
    return concentration() + 1;
  }

  /** Returns the column of the log posterior of the tokens' clusters, beta and the dispersion. */
  public int logPosterior() {
    return concentration() + 2;
  }

  public int columns() {
    return concentration() + 3;
  }
}
