package dev.covlda.internal.simulate;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Independent Gaussian fields of variance 1 on the plane. Each is a sum of waves whose frequencies
 * are drawn from the spectrum of its correlation, so it can be read anywhere in constant memory.
 */
public final class RandomFields {
  private static final int SMOOTH_WAVES = 100;
  private static final int ROUGH_WAVES = 500;

  private final double[][] frequencies;

  /** By field: the weights of each wave's cosine and sine in turn. */
  private final double[][] weights;

  private RandomFields(UniformRandomProvider random, int fields, double range, boolean rough) {
    var normal = ZigguratSampler.NormalizedGaussian.of(random);
    int waves = rough ? ROUGH_WAVES : SMOOTH_WAVES;
    frequencies = new double[waves][];
    for (int wave = 0; wave < waves; wave++) {
      // An exponential correlation has a Cauchy spectrum: a normal over the size of another.
      double length = rough ? range * Math.max(1e-9, Math.abs(normal.sample())) : range;
      frequencies[wave] = new double[] {normal.sample() / length, normal.sample() / length};
    }
    weights = new double[fields][];
    for (int field = 0; field < fields; field++) {
      weights[field] = normal.samples(2L * waves).map(each -> each / Math.sqrt(waves)).toArray();
    }
  }

  /** Returns fields whose correlation is exp(-distance / range). */
  static RandomFields rough(UniformRandomProvider random, int fields, double range) {
    return new RandomFields(random, fields, range, true);
  }

  /** Returns fields whose correlation is exp(-(distance / range)^2 / 2). */
  public static RandomFields smooth(UniformRandomProvider random, int fields, double range) {
    return new RandomFields(random, fields, range, false);
  }

  /** Returns each field's value at a position. */
  public double[] at(double east, double north) {
    double[] values = new double[weights.length];
    for (int wave = 0; wave < frequencies.length; wave++) {
      double angle = frequencies[wave][0] * east + frequencies[wave][1] * north;
      double cosine = StrictMath.cos(angle);
      double sine = StrictMath.sin(angle);
      for (int field = 0; field < values.length; field++) {
        values[field] += weights[field][2 * wave] * cosine + weights[field][2 * wave + 1] * sine;
      }
    }
    return values;
  }
}
