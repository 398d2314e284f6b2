package dev.covlda.internal.predict;

import static dev.covlda.internal.predict.KnownModel.BETA;
import static dev.covlda.internal.predict.KnownModel.COMPOSITION;
import static dev.covlda.internal.predict.KnownModel.DISPERSION;
import static dev.covlda.internal.predict.KnownModel.FIELD;
import static dev.covlda.internal.predict.KnownModel.FIELD_SD;
import static dev.covlda.internal.predict.KnownModel.RANGE;
import static dev.covlda.internal.predict.KnownModel.SITE_SD;
import static dev.covlda.internal.predict.KnownModel.SITE_SLOPES;

import dev.covlda.internal.math.RandomStream;
import java.util.List;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/** Draws units of a {@link KnownModel} clump by clump, sharing no code with the predictions. */
final class BruteForce {
  private final KnownModel model;
  private final RandomStream random = new RandomStream().restart(7);

  BruteForce(KnownModel model) {
    this.model = model;
  }

  /** Returns tokens as [cluster][category], for a unit at a time from 0 to 10. */
  int[][] unit(double x, String site, double time) {
    double[] g = new double[3];
    for (int part = 0; part < 3; part++) {
      int known = List.of("a", "b").indexOf(site);
      double slope = known < 0 ? SITE_SD[part] * random.normal() : SITE_SLOPES[part][known];
      double lambda = Math.exp(BETA[part][0] + (BETA[part][1] + slope) * x + field(part, time));
      double shape = DISPERSION[part];
      g[part] = AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, lambda / shape).sample();
    }
    double size = DISPERSION[2];
    g[2] *= size / AhrensDieterMarsagliaTsangGammaSampler.of(random, size + 1, 1).sample();
    int[][] tokens = new int[2][3];
    int clumps = PoissonSampler.of(random, model.separate ? g[2] : g[0] + g[1]).sample();
    for (int clump = 0; clump < clumps; clump++) {
      int cluster = random.nextDouble() * (g[0] + g[1]) < g[0] ? 0 : 1;
      double u = random.nextDouble();
      int category = u < COMPOSITION[cluster][0] ? 0 : u < 1 - COMPOSITION[cluster][2] ? 1 : 2;
      tokens[cluster][category] += size(model.clumping[category]);
    }
    return tokens;
  }

  /** The bridge of an Ornstein-Uhlenbeck process. */
  private double field(int part, double time) {
    double left = Math.exp(-time / RANGE[part]);
    double right = Math.exp(-(10 - time) / RANGE[part]);
    double both = 1 - left * left * right * right;
    double mean =
        (left * (1 - right * right) * FIELD[part][0] + right * (1 - left * left) * FIELD[part][1])
            / both;
    double variance = (1 - left * left) * (1 - right * right) / both;
    return mean + FIELD_SD[part] * Math.sqrt(variance) * random.normal();
  }

  /** Inverts the logarithmic series, whose chance of n is p^n / (n c). */
  private int size(double c) {
    if (c == 0) {
      return 1;
    }
    double p = -Math.expm1(-c);
    double u = random.nextDouble() * c;
    int size = 1;
    for (double power = p; (u -= power / size) > 0; power *= p) {
      size++;
    }
    return size;
  }
}
