package dev.covlda.internal.state;

import dev.covlda.internal.settings.Settings;
import java.io.Serializable;
import java.util.Arrays;

/** The live values of a negative binomial regression with several parts, one for each cluster. */
public final class Regression implements Serializable {
  private static final long serialVersionUID = 1L;

  public final int parts;
  public final int terms;

  /** The number of distinct dispersions: 1, or one for each part. */
  public final int dispersions;

  /** Beta on the sampler's scale, as [part * terms + term]. */
  public final double[] coefficients;

  /** N for each part, repeated when shared. */
  public final double[] dispersion;

  /** The prior variance of each term's coefficients. */
  public final double[] variances;

  public final double maxDispersion;

  Regression(ChainSpec spec, int parts, int dispersions) {
    this.parts = parts;
    this.dispersions = dispersions;
    terms = spec.terms();
    coefficients = new double[parts * terms];
    dispersion = new double[parts];
    maxDispersion = spec.settings().get(Settings.MAX_DISPERSION);
    Arrays.fill(dispersion, Math.min(1, maxDispersion / 2));
    variances =
        spec.termNames().stream()
            .mapToDouble(spec.settings().get(Settings.PRIOR_VARIANCE)::of)
            .toArray();
  }

  /** Returns the log prior of one part of some coefficients, without its constant. */
  public double logPrior(double[] values, int part) {
    double sum = 0;
    for (int term = 0; term < terms; term++) {
      double value = values[part * terms + term];
      sum -= 0.5 * (1 / variances[term]) * value * value;
    }
    return sum;
  }
}
