package dev.covlda.internal.simulate;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The two steps of a negative binomial draw. Counts are doubles, so that none overflows. */
public final class CountDraws {
  /** The library stops near 10^9, where a Poisson is a normal to five digits. */
  private static final double NORMAL_FROM = 1e9;

  private CountDraws() {}

  /** Draws a gamma rate whose shape is the dispersion. */
  public static double rate(UniformRandomProvider random, double mean, double dispersion) {
    double gamma = AhrensDieterMarsagliaTsangGammaSampler.of(random, dispersion, 1).sample();
    return mean * gamma / dispersion;
  }

  /** Draws a Poisson count. */
  public static double count(UniformRandomProvider random, double rate) {
    if (rate > NORMAL_FROM) {
      double normal = ZigguratSampler.NormalizedGaussian.of(random).sample();
      return Math.rint(rate + Math.sqrt(rate) * normal);
    }
    return rate > 0 ? PoissonSampler.of(random, rate).sample() : 0;
  }
}
