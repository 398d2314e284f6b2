package dev.covlda.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.junit.jupiter.api.Test;

class GammaSharesTest {
  private static final double[] MEANS = {30, 3, 0.5};

  /** With equal scales the shares are Dirichlet. */
  @Test
  void equalScalesGiveSharesInProportionToTheShapes() {
    for (double size : new double[] {0.001, 0.05, 1, 300}) {
      double[] shapes = {size, 2 * size, 7 * size};
      assertThat(shares(shapes, shapes, new double[3]))
          .containsExactly(new double[] {0.1, 0.2, 0.7}, within(1e-4));
    }
  }

  /** For two exponentials with means r and 1, the first share is r (r - 1 - log r) / (r - 1)^2. */
  @Test
  void evenATinyShareIsRightToThreeDigits() {
    for (double r : new double[] {1e-12, 1e-3, 0.3, 50}) {
      assertThat(shares(new double[] {r, 1}, new double[] {1, 1}, new double[2])[0])
          .isCloseTo(r * (r - 1 - Math.log(r)) / ((r - 1) * (r - 1)), withinPercentage(0.1));
    }
  }

  /** The bound is five standard errors and the rule's own error: under 1e-4 false failures. */
  @Test
  void agreesWithSimulation() {
    double[][] shapes = {{0.05, 0.05, 0.05}, {0.2, 3, 0.7}, {1000, 1000, 1000}};
    double[][] variances = {{0, 0, 0}, {0.04, 0.25, 0.3}, {1, 0, 6}};
    RandomStream random = new RandomStream().restart(1);
    for (double[] shape : shapes) {
      for (double[] variance : variances) {
        int draws = 100_000;
        double[] sums = new double[3];
        double[] squares = new double[3];
        double[] g = new double[3];
        for (int draw = 0; draw < draws; draw++) {
          for (int k = 0; k < 3; k++) {
            double scale = MEANS[k] / shape[k] * Math.exp(Math.sqrt(variance[k]) * random.normal());
            g[k] = AhrensDieterMarsagliaTsangGammaSampler.of(random, shape[k], scale).sample();
          }
          for (int k = 0; k < 3; k++) {
            double share = g[k] / (g[0] + g[1] + g[2]);
            sums[k] += share / draws;
            squares[k] += share * share / draws;
          }
        }
        double[] shares = shares(MEANS, shape, variance);
        for (int k = 0; k < 3; k++) {
          double error = Math.sqrt((squares[k] - sums[k] * sums[k]) / draws);
          assertThat(shares[k]).isCloseTo(sums[k], within(5 * error + 0.002 * sums[k]));
        }
      }
    }
  }

  @Test
  void staysFiniteAtTheExtremes() {
    double[] means = new double[400];
    Arrays.setAll(means, k -> Math.exp(k % 3 * 300 - 300));
    for (double shape : new double[] {1e-4, 1, 1e6}) {
      for (double variance : new double[] {0, 1e6}) {
        double[] shapes = new double[400];
        Arrays.fill(shapes, shape);
        double[] variances = new double[400];
        variances[2] = variance;
        double[] shares = shares(means, shapes, variances);
        assertThat(Arrays.stream(shares).sum()).isCloseTo(1, within(1e-9));
        assertThat(shares[5]).isGreaterThan(shares[0]);
      }
    }
  }

  private static double[] shares(double[] means, double[] shapes, double[] variances) {
    double[] out = new double[means.length];
    GammaShares.expected(means, shapes, variances, out);
    return out;
  }
}
