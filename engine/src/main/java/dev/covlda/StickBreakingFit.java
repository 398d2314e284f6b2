package dev.covlda;

/**
 * The stick-breaking model without covariates. Clusters are numbered from 0 by decreasing share,
 * and the later ones are usually almost empty. Not for implementing.
 */
public interface StickBreakingFit {
  /** Returns each cluster's share of the tokens. */
  double[] shares();

  /** Returns the fewest clusters that hold the set share of the tokens. */
  int clustersByShare();

  /** Returns a cluster's mean composition, by category. */
  double[] composition(int cluster);

  /** Returns a unit's mean proportions of the clusters. */
  double[] proportions(int unit);
}
