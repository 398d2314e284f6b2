package dev.covlda.internal.result;

/**
 * The names of the variables that fits beyond the paper's model have. All are in the user's units.
 *
 * <p>Whatever the model, beta, the compositions and the abundances are about tokens. The sampler's
 * own rate of cluster k is lambda[k] = exp(x . rate_beta[k] + offset + the random effects). With
 * totals as sums that is the cluster's expected number of clumps. With separate totals the expected
 * number is the expected total times E(g[k] / sum of g), for g[k] ~ Gamma(mean lambda[k], shape N).
 */
public final class ExtendedVariables {
  /** Begins the names of the total's own regression, which have no dimension of clusters. */
  public static final String TOTAL = "total_";

  /** [cluster, term], under clumps or separate totals; otherwise it is beta. */
  public static final String RATE_BETA = "rate_beta";

  /** [term]: the slopes of a unit's log total, counted in clumps. */
  public static final String TOTAL_BETA = TOTAL + PaperVariables.BETA;

  /** M: a total is Poisson around its expected value times Gamma(M) / Gamma(M + 1), of mean 1. */
  public static final String TOTAL_DISPERSION = TOTAL + PaperVariables.DISPERSION;

  /** [cluster]: g / sum of g, averaged over units, under separate totals. */
  public static final String MEAN_PROPORTION = "mean_proportion";

  /** The learnt prior sd of the slopes, on the scale of their prior. */
  public static final String SLOPE_SD = "slope_sd";

  /**
   * c, or its median over categories. A cell with mu expected clumps is negative binomial with size
   * mu / c and variance exp(c) times its mean.
   */
  public static final String CLUMPING = "clumping";

  /** The sd of log c over categories. */
  public static final String CLUMPING_SPREAD = "clumping_spread";

  /** [cluster]: tokens for each clump. */
  public static final String CLUMP_SIZE = "clump_size";

  /** Large, [category], at the draws of the compositions: c. */
  public static final String CATEGORY_CLUMPING = "category_clumping";

  /**
   * Likewise: realised tokens for each clump, shrunk towards that of all categories. A composition
   * divided by these, and scaled to sum to 1, is the sampler's own composition of clumps.
   */
  public static final String CATEGORY_CLUMP_SIZE = "category_clump_size";

  /** [random_term, cluster]: the sd of each random term's effects. */
  public static final String RANDOM_SD = "random_sd";

  /** [field]: the distance at which a field's correlation is 1 / e. The clusters share it. */
  public static final String FIELD_RANGE = "field_range";

  private ExtendedVariables() {}

  /**
   * Names the large variable [cluster, level] of a random term's effects on log lambda. Of two
   * large variables, the one with fewer snapshots has them all at draws where the other has one
   * too.
   */
  public static String effect(int randomTerm) {
    return "effect_" + (randomTerm + 1);
  }
}
