package dev.covlda.internal.simulate;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Each category's logarithmic series of tokens to a clump, whose parameter is 1 - exp(-c). */
final class ClumpSizes {
  private static final double MEDIAN = 2;
  private static final double LOG_SD = 0.3;

  private final double[] clumping;

  ClumpSizes(UniformRandomProvider random, int categories) {
    clumping =
        ZigguratSampler.NormalizedGaussian.of(random)
            .samples(categories)
            .map(normal -> MEDIAN * StrictMath.exp(LOG_SD * normal))
            .toArray();
  }

  /** Returns the expected clumps of each category for one token of a cluster. */
  double[] perToken(double[] composition) {
    double[] clumps = new double[composition.length];
    Arrays.setAll(clumps, at -> composition[at] * clumping[at] / StrictMath.expm1(clumping[at]));
    return clumps;
  }

  /** The series is a mixture of geometric distributions (Kemp 1981). */
  int draw(UniformRandomProvider random, int category) {
    double logRatio = StrictMath.log(-StrictMath.expm1(-clumping[category] * random.nextDouble()));
    return (int) (1 + StrictMath.log(1 - random.nextDouble()) / logRatio);
  }
}
