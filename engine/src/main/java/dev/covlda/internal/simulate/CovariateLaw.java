package dev.covlda.internal.simulate;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** How a preset draws covariates and slopes. */
enum CovariateLaw {
  /** Most units are high on one covariate and very low on the rest; the others are uniform. */
  PAPER {
    private static final double PURE_SHARE = 0.6;
    private static final double PRESENT = 2;
    private static final double ABSENT = -3;
    private static final double LOW = -1;
    private static final double HIGH = 3;

    @Override
    void drawCovariates(UniformRandomProvider random, double[] row) {
      if (row.length > 0 && random.nextDouble() < PURE_SHARE) {
        Arrays.fill(row, ABSENT);
        row[random.nextInt(row.length)] = PRESENT;
      } else {
        Arrays.setAll(row, covariate -> rounded(random.nextDouble(LOW, HIGH)));
      }
    }

    @Override
    double[] drawSlopes(UniformRandomProvider random, int cluster, int covariates) {
      double[] slopes = new double[covariates];
      Arrays.setAll(slopes, covariate -> covariate == cluster % covariates ? 1 : 0);
      return slopes;
    }

    @Override
    double meanFactor(double[] slopes) {
      if (slopes.length == 0) {
        return 1;
      }
      double pure =
          (StrictMath.exp(PRESENT) + (slopes.length - 1) * StrictMath.exp(ABSENT)) / slopes.length;
      double mixed = (StrictMath.exp(HIGH) - StrictMath.exp(LOW)) / (HIGH - LOW);
      return PURE_SHARE * pure + (1 - PURE_SHARE) * mixed;
    }
  },

  /** Standard normal covariates, whose joint effect on a log abundance has variance 1/2. */
  NORMAL {
    @Override
    void drawCovariates(UniformRandomProvider random, double[] row) {
      var normal = ZigguratSampler.NormalizedGaussian.of(random);
      Arrays.setAll(row, covariate -> rounded(normal.sample()));
    }

    @Override
    double[] drawSlopes(UniformRandomProvider random, int cluster, int covariates) {
      return ZigguratSampler.NormalizedGaussian.of(random)
          .samples(covariates)
          .map(normal -> normal / Math.sqrt(2.0 * covariates))
          .toArray();
    }

    @Override
    double meanFactor(double[] slopes) {
      return StrictMath.exp(Arrays.stream(slopes).map(slope -> slope * slope).sum() / 2);
    }
  },

  /** Standard normal covariates. Half the slopes are 0, and the rest share a variance of 1/2. */
  HALF_NULL {
    @Override
    void drawCovariates(UniformRandomProvider random, double[] row) {
      NORMAL.drawCovariates(random, row);
    }

    /** Covariates go in twos, so that those of sites and those of positions both have nulls. */
    @Override
    double[] drawSlopes(UniformRandomProvider random, int cluster, int covariates) {
      double size = 1 / Math.sqrt(Math.max(2, covariates));
      double[] slopes = new double[covariates];
      Arrays.setAll(
          slopes, at -> (cluster + at / 2) % 2 == 1 ? 0 : random.nextBoolean() ? size : -size);
      return slopes;
    }

    @Override
    double meanFactor(double[] slopes) {
      return NORMAL.meanFactor(slopes);
    }
  };

  abstract void drawCovariates(UniformRandomProvider random, double[] row);

  abstract double[] drawSlopes(UniformRandomProvider random, int cluster, int covariates);

  /** Returns the mean of exp(covariates . slopes), for slopes that this law drew. */
  abstract double meanFactor(double[] slopes);

  /** Four decimals keep files short, and the written values are then exactly the ones used. */
  static double rounded(double value) {
    return Math.round(value * 1e4) / 1e4;
  }
}
