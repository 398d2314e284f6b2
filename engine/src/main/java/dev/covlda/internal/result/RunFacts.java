package dev.covlda.internal.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a fit beyond its draws.
 *
 * @param stickBreaking null when no stick-breaking model ran
 * @param arithmetic the kernels in use, in words; draws repeat where this is the same
 * @param partial whether a chain has yet to reach the requested length
 * @param whole the table of a fit spread over machines, of whose units the result holds a sample;
 *     null for a fit on one machine
 * @param effort null unless the fit chose its own starts or thinning
 */
public record RunFacts(
    List<Cluster> clusters,
    List<Chain> chains,
    @Nullable StickBreaking stickBreaking,
    boolean vectorized,
    String arithmetic,
    boolean partial,
    @Nullable TableSize whole,
    @Nullable Effort effort) {

  /** Describes a fit on one machine. */
  public RunFacts(
      List<Cluster> clusters,
      List<Chain> chains,
      @Nullable StickBreaking stickBreaking,
      boolean vectorized,
      String arithmetic,
      boolean partial) {
    this(clusters, chains, stickBreaking, vectorized, arithmetic, partial, null, null);
  }

  /**
   * One cluster.
   *
   * @param share its part of all tokens
   * @param stability the mean overlap (1 less total variation) of its composition with its match in
   *     each of the other starts; null when there was one start
   * @param survival null where no other start has coefficients
   */
  public record Cluster(
      double share, double coherence, @Nullable Double stability, @Nullable Survival survival) {
    public Cluster(double share, double coherence, @Nullable Double stability) {
      this(share, coherence, stability, null);
    }
  }

  /**
   * How a cluster fared in the other starts that came near the best.
   *
   * @param found in how many of them it was found
   * @param rising for each term, in how many it was found with a positive coefficient
   */
  public record Survival(int starts, int found, List<Integer> rising) {
    /** Returns the share of the starts that have the cluster, and the sign of this coefficient. */
    public double of(int term, double coefficient) {
      return (coefficient > 0 ? rising.get(term) : found - rising.get(term)) / (double) starts;
    }
  }

  /**
   * What a fit did when it was left to choose.
   *
   * @param starts the independent starts that it ran
   * @param agreeing those that found the clusters which the chains continue
   */
  public record Effort(int starts, int agreeing, int thin) {}

  /**
   * One chain, after warm-up.
   *
   * @param id its number in the seeded run, from 0
   * @param blockAcceptance how often the Newton proposal for beta was accepted
   * @param gradientAcceptance how often the Hamiltonian move was; null when it was off
   */
  public record Chain(
      int id,
      double secondsPerIteration,
      double blockAcceptance,
      @Nullable Double gradientAcceptance) {}

  /**
   * The stick-breaking stage.
   *
   * @param shares the share of each of its clusters, decreasing, in the best start
   * @param clustersByStart the number that holds the set share of tokens, in each start
   * @param byShare that number in the best start
   * @param chosen the number fitted: as given, or {@code byShare} after refinement
   */
  public record StickBreaking(
      List<Double> shares, List<Integer> clustersByStart, int byShare, int chosen) {}
}
