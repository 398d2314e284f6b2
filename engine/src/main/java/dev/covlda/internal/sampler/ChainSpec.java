package dev.covlda.internal.sampler;

import dev.covlda.internal.kernel.Kernels;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What one chain samples, and with which moves.
 *
 * @param givenCompositions whether compositions come from outside instead of being sampled
 * @param gradientPeriod the iterations from one Hamiltonian move to the next, or 0 for none
 */
public record ChainSpec(
    int clusters,
    int categories,
    Model model,
    Update update,
    boolean givenCompositions,
    int gradientPeriod,
    Priors priors,
    Kernels kernels)
    implements Serializable {

  /** How units come by their clusters. */
  public enum Model {
    REGRESSION,
    STICK_BREAKING
  }

  /** How tokens are allocated. */
  public enum Update {
    BLOCKED,
    COLLAPSED,
    /** The paper's update, which is biased. */
    PRINTED
  }

  /**
   * The priors, on the sampler's scale.
   *
   * @param concentration null to sample it
   */
  public record Priors(
      double[] variances,
      boolean sharedDispersion,
      double maxDispersion,
      @Nullable Double concentration,
      double stickPrior)
      implements Serializable {}

  public int terms() {
    return priors.variances().length;
  }

  public int stride() {
    return kernels.stride(clusters);
  }

  /** Returns the number of distinct dispersions. */
  public int dispersions() {
    return priors.sharedDispersion() ? 1 : clusters;
  }

  /** Returns how many numbers {@link Units#newtonSums} writes. */
  public int newtonSums() {
    return clusters * NegativeBinomial.newtonWidth(terms());
  }

  boolean gradientMoves() {
    return gradientPeriod > 0;
  }
}
