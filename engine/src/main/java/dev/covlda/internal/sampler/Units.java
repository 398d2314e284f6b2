package dev.covlda.internal.sampler;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The units' side of one chain: their abundances, and every sum over them. Each call is one round,
 * and sums are taken in an order that no thread or machine can change.
 */
public interface Units {
  /** Draws rates, then allocates every token. The result is valid until the next call. */
  Tally allocate(Sweep sweep, Parameters parameters);

  /**
   * Writes, for each cluster in turn, the regression's log-likelihood (without its gamma
   * functions), its gradient in beta, and the packed lower triangle of minus its Hessian.
   */
  void newtonSums(double[] coefficients, double[] dispersion, double[] out);

  /** Writes that log-likelihood alone, for each active cluster at candidates in a range. */
  void evaluate(Candidates candidates, int from, int to);

  /** Returns how many candidates to evaluate at once: more than 1 where a round is costly. */
  int candidatesPerRound();

  /** Gives cluster k the abundances of cluster {@code order[k]}. */
  void permute(int[] order);

  /** Saves the Markov state, which leaves out the means. */
  void write(DataOutput out) throws IOException;

  void read(DataInput in) throws IOException;
}
