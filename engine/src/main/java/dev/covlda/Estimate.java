package dev.covlda;

import dev.covlda.internal.diagnostics.Convergence;
import dev.covlda.internal.diagnostics.Pooled;
import java.util.Arrays;
import org.apache.commons.statistics.descriptive.Mean;
import org.apache.commons.statistics.descriptive.StandardDeviation;

/**
 * The posterior of one number, as draws. Immutable.
 *
 * <p>The diagnostics are those of Vehtari et al. (2021). They are NaN when the draws are constant
 * or too few: R-hat needs 4 in each chain, and an effective sample size 6.
 */
public final class Estimate {
  private final double[][] draws;

  private Estimate(double[][] draws) {
    this.draws = draws;
  }

  /**
   * Copies draws laid out as {@code [chain][draw]}.
   *
   * @throws IllegalArgumentException if there is no draw, or the chains differ in length
   */
  public static Estimate of(double[][] chainsByDraws) {
    if (chainsByDraws.length == 0 || chainsByDraws[0].length == 0) {
      throw new IllegalArgumentException("an estimate needs at least one draw");
    }
    for (double[] chain : chainsByDraws) {
      if (chain.length != chainsByDraws[0].length) {
        throw new IllegalArgumentException("every chain must have the same number of draws");
      }
    }
    return new Estimate(copy(chainsByDraws));
  }

  /** Returns the posterior mean. */
  public double mean() {
    return Mean.of(Pooled.values(draws)).getAsDouble();
  }

  /** Returns the posterior standard deviation, which is 0 for a single draw. */
  public double sd() {
    return StandardDeviation.of(Pooled.values(draws)).getAsDouble();
  }

  /**
   * Returns the equal-tailed credible interval at a level such as 0.95.
   *
   * @throws IllegalArgumentException unless the level is above 0 and below 1
   */
  public Interval interval(double level) {
    return Pooled.interval(Pooled.values(draws), level);
  }

  /** Returns the rank-normalised split R-hat, which is near 1 when the chains agree. */
  public double rhat() {
    return Convergence.rhat(draws);
  }

  /** Returns the effective sample size for the centre of the posterior. */
  public double essBulk() {
    return Convergence.essBulk(draws);
  }

  /** Returns the effective sample size for its 5% and 95% quantiles. */
  public double essTail() {
    return Convergence.essTail(draws);
  }

  /** Returns a copy of the draws, as {@code [chain][draw]}. */
  public double[][] draws() {
    return copy(draws);
  }

  @Override
  public String toString() {
    return "Estimate[mean=" + mean() + ", sd=" + sd() + "]";
  }

  private static double[][] copy(double[][] chains) {
    return Arrays.stream(chains).map(double[]::clone).toArray(double[][]::new);
  }
}
