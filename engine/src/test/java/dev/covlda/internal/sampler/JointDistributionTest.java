package dev.covlda.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.Design;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.sampler.ChainSpec.Update;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Geweke's (2004) joint-distribution test of the whole cycle, with independent replicates. A state
 * drawn with its data is a posterior draw, so exact moves leave the mean of any function unchanged.
 * A case fails by chance about once in 100,000 runs: 17 functions, each within five standard
 * errors.
 */
class JointDistributionTest {
  private static final int REPLICATES = 5000;
  private static final int ITERATIONS = 12;
  private static final double LIMIT = 5;

  /** Two units share a row of the design, and one has an offset. */
  private static final Design DESIGN =
      Design.withIntercept(List.of("x"), new double[][] {{-1}, {0.5}, {0.5}, {1.5}, {0}})
          .withOffset(new double[] {1, 1, 1, 1, 2});

  @ParameterizedTest
  @CsvSource({
    "BLOCKED,   VECTOR, 0, true,",
    "BLOCKED,   VECTOR, 2, true,  0.3",
    "BLOCKED,   SCALAR, 2, false,",
    "COLLAPSED, VECTOR, 0, false,"
  })
  void theCycleKeepsTheJointDistribution(
      Update update, Kernels kernels, int gradientPeriod, boolean shared, Double concentration) {
    ChainSpec spec =
        spec(
            update,
            kernels,
            gradientPeriod,
            new ChainSpec.Priors(new double[] {0.6, 0.3}, shared, 4, concentration, 1));
    assertThat(largestDrift(spec, spec)).isLessThan(LIMIT);
  }

  @Test
  void theTestNoticesASlightlyWrongPrior() {
    ChainSpec truth =
        spec(
            Update.BLOCKED,
            Kernels.VECTOR,
            0,
            new ChainSpec.Priors(new double[] {0.6, 0.3}, true, 4, 0.3, 1));
    ChainSpec wrong =
        spec(
            Update.BLOCKED,
            Kernels.VECTOR,
            0,
            new ChainSpec.Priors(new double[] {0.8, 0.3}, true, 4, 0.3, 1));
    assertThat(largestDrift(truth, wrong)).isGreaterThan(LIMIT);
  }

  private static ChainSpec spec(
      Update update, Kernels kernels, int gradientPeriod, ChainSpec.Priors priors) {
    return new ChainSpec(
        2, 5, ChainSpec.Model.REGRESSION, update, false, gradientPeriod, priors, kernels);
  }

  /** Returns the largest mean change of a function, in standard errors. */
  private static double largestDrift(ChainSpec truth, ChainSpec sampled) {
    UniformRandomProvider random = Streams.of(1);
    WorkerPool pool = new WorkerPool(1);
    double[] sums = new double[17];
    double[] squares = new double[sums.length];
    double gradientAcceptance = 0;
    for (int replicate = 0; replicate < REPLICATES; replicate++) {
      PriorDraw draw = new PriorDraw(truth, DESIGN, random);
      Shard shard = new Shard(draw.counts(), DESIGN, Scaling.none(DESIGN));
      LocalUnits units = new LocalUnits(shard, sampled, pool);
      Chain chain = new Chain(sampled, units, pool);
      // Tuning sees only the counts, so it cannot spoil the test. An odd number of steps puts a
      // Gibbs step first below, as the Hamiltonian move needs.
      chain.startAtRandom(random.nextLong());
      for (int step = 0; step < 3; step++) {
        chain.step(random.nextLong(), Stage.ADAPT);
      }
      draw.impose(chain.parameters(), units, shard, random);
      double[] before = functions(chain.parameters(), units);
      for (int step = 0; step < ITERATIONS; step++) {
        chain.step(random.nextLong(), Stage.SKIP);
      }
      gradientAcceptance += chain.gradientAcceptance() / REPLICATES;
      double[] after = functions(chain.parameters(), units);
      for (int function = 0; function < sums.length; function++) {
        sums[function] += after[function] - before[function];
        squares[function] += Math.pow(after[function] - before[function], 2);
      }
    }
    if (sampled.gradientPeriod() > 0) {
      assertThat(gradientAcceptance).as("a rejected move proves nothing").isGreaterThan(0.6);
    }
    assertThat(new double[] {squares[0], squares[4], squares[7], squares[10]})
        .as("the chain moves")
        .doesNotContain(0);
    double largest = 0;
    for (int function = 0; function < sums.length; function++) {
      largest =
          Math.max(
              largest,
              squares[function] == 0 ? 0 : Math.abs(sums[function]) / Math.sqrt(squares[function]));
    }
    return largest;
  }

  private static double[] functions(Parameters parameters, LocalUnits units) {
    double[] beta = parameters.coefficients;
    double[] dispersion = parameters.dispersion;
    float[] phi = parameters.compositionByCluster();
    double first = Math.log1p(units.abundance[0][3]);
    double second = Math.log1p(units.abundance[1][3]);
    double squares = 0;
    double roots = 0;
    double overlap = 0;
    for (int at = 0; at < phi.length; at++) {
      squares += phi[at] * phi[at];
      roots += Math.pow(phi[at], 0.1);
      overlap += phi[at] * phi[(at + 5) % 10];
    }
    return new double[] {
      beta[0] + beta[2],
      beta[1] + beta[3],
      beta[0] * beta[0] + beta[2] * beta[2],
      beta[1] * beta[1] + beta[3] * beta[3],
      dispersion[0],
      Math.log(dispersion[1]),
      Math.log(parameters.concentration),
      squares,
      roots,
      overlap,
      first,
      first * second,
      beta[0] * beta[2],
      beta[0] * beta[1] + beta[2] * beta[3],
      first * beta[1] + second * beta[3],
      dispersion[0] * (first - second) * (first - second),
      squares * Math.log(parameters.concentration)
    };
  }
}
