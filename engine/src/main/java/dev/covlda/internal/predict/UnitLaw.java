package dev.covlda.internal.predict;

import dev.covlda.internal.math.GammaShares;
import dev.covlda.internal.simulate.CountDraws;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The law of one unit's abundances under one posterior draw. Every prediction goes through it.
 *
 * <p>A Poisson total that is split by a multinomial is a set of independent Poisson counts. So in
 * every model an outcome is a rate for each cluster, given which the cells are independent; {@link
 * ClumpLaw} takes it from there.
 */
public final class UnitLaw {
  private final ModelDraw draw;

  /** By part of the model: lambda, but for a normal term in its logarithm that is not known. */
  final double[] rates;

  /** The variance of that term, which comes from new groups and positions. */
  private final double[] variances;

  UnitLaw(ModelDraw draw, double[] rates, double[] variances) {
    this.draw = draw;
    this.rates = rates;
    this.variances = variances;
  }

  /** Returns each cluster's expected tokens. */
  public double[] expectedTokens() {
    double[] tokens = new double[draw.clusters];
    expectedTokens(rates, tokens);
    return tokens;
  }

  /** Writes them as they would be with other rates. */
  void expectedTokens(double[] otherRates, double[] out) {
    if (draw.separateTotals()) {
      GammaShares.expected(otherRates, draw.dispersions, variances, out);
      double total = mean(otherRates, draw.clusters);
      for (int cluster = 0; cluster < out.length; cluster++) {
        out[cluster] *= total * draw.clumpSizes[cluster];
      }
    } else {
      for (int cluster = 0; cluster < out.length; cluster++) {
        out[cluster] = mean(otherRates, cluster) * draw.clumpSizes[cluster];
      }
    }
  }

  private double mean(double[] medians, int part) {
    return variances[part] == 0
        ? medians[part]
        : medians[part] * ModelDraw.boundedExp(variances[part] / 2);
  }

  /**
   * Simulates one unit, and returns its rate of tokens by cluster. Ask for each cluster once: where
   * clusters are independent a rate is drawn when it is asked for, which leaves the order in which
   * the stream is used to the caller.
   */
  public IntToDoubleFunction outcome(UniformRandomProvider random) {
    if (!draw.separateTotals()) {
      return cluster -> drawRate(random, cluster) * draw.clumpSizes[cluster];
    }
    double[] logs = new double[draw.clusters];
    Arrays.setAll(logs, cluster -> drawLogRate(random, cluster));
    double largest = Arrays.stream(logs).max().orElseThrow();
    double[] weights = Arrays.stream(logs).map(log -> Math.exp(log - largest)).toArray();
    double scale = drawTotalRate(random) / Arrays.stream(weights).sum();
    return cluster -> scale * weights[cluster] * draw.clumpSizes[cluster];
  }

  private double drawRate(UniformRandomProvider random, int part) {
    return CountDraws.rate(random, drawLambda(random, part), draw.dispersions[part]);
  }

  /** The total's factor is Gamma(M) / Gamma(M + 1), whose mean is 1. */
  private double drawTotalRate(UniformRandomProvider random) {
    double size = draw.dispersions[draw.clusters];
    return drawRate(random, draw.clusters) / CountDraws.rate(random, (size + 1) / size, size + 1);
  }

  /** A gamma of small shape underflows. It is one of shape + 1, times U to the 1 / shape. */
  private double drawLogRate(UniformRandomProvider random, int part) {
    double shape = draw.dispersions[part];
    double mean = drawLambda(random, part) * (shape + 1) / shape;
    return Math.log(CountDraws.rate(random, mean, shape + 1))
        + Math.log(1 - random.nextDouble()) / shape;
  }

  private double drawLambda(UniformRandomProvider random, int part) {
    if (variances[part] == 0) {
      return rates[part];
    }
    double normal = ZigguratSampler.NormalizedGaussian.of(random).sample();
    return rates[part] * ModelDraw.boundedExp(Math.sqrt(variances[part]) * normal);
  }
}
