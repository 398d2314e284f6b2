package dev.covlda.internal.math;

import java.util.function.DoubleUnaryOperator;

/** A standard deviation whose prior is half-normal with scale 1. */
public final class HalfNormalScale {
  /** The prior is cut off here, where an effect is nil for any purpose. */
  public static final double LEAST = 1e-3;

  private HalfNormalScale() {}

  /** Returns the log prior density of the logarithm. */
  public static double logPrior(double sd) {
    return sd < LEAST ? Double.NEGATIVE_INFINITY : Math.log(sd) - sd * sd / 2;
  }

  /** Adds the log density of some centred normal values, given their number and sum of squares. */
  public static double logDensity(double sd, int values, double squares) {
    return logPrior(sd) - values * Math.log(sd) - squares / (2 * sd * sd);
  }

  /** Returns the next sd given those values, by a slice of one line. */
  public static double draw(
      double sd, int values, double squares, LockstepSlice slice, RandomStream random) {
    slice.width[0] = 6 / Math.sqrt(2.0 * values);
    return slice(sd, next -> logDensity(next, values, squares), slice, random);
  }

  /** As {@link #draw}, where each value also holds noise of a known variance. */
  public static double drawBesideNoise(
      double sd,
      int values,
      double squares,
      double noise,
      LockstepSlice slice,
      RandomStream random) {
    // Where the noise drowns the sd, its logarithm is as free as in the prior.
    slice.width[0] = 3;
    DoubleUnaryOperator density =
        next -> {
          double variance = next * next + noise;
          return logPrior(next) - (values * Math.log(variance) + squares / variance) / 2;
        };
    return slice(sd, density, slice, random);
  }

  private static double slice(
      double sd, DoubleUnaryOperator logDensity, LockstepSlice slice, RandomStream random) {
    double here = logDensity.applyAsDouble(sd);
    return sd
        * Math.exp(
            slice.sampleOne(
                random, false, step -> logDensity.applyAsDouble(sd * Math.exp(step)) - here));
  }
}
