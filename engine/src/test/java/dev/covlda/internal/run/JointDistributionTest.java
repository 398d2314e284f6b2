package dev.covlda.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.Design;
import dev.covlda.internal.allocate.LocalUnits;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.TestSpecs;
import dev.covlda.internal.state.UnitState;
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
    "VECTOR, 0, kernel=blocked",
    "VECTOR, 2, composition-prior=0.3",
    "SCALAR, 2, dispersion=per-cluster",
    "VECTOR, 0, kernel=collapsed dispersion=per-cluster"
  })
  void theCycleKeepsTheJointDistribution(Kernels kernels, int hamiltonianPeriod, String settings) {
    ChainSpec spec = spec(kernels, settings).withHamiltonianPeriod(hamiltonianPeriod);
    assertThat(largestDrift(spec, spec)).isLessThan(LIMIT);
  }

  @Test
  void theTestNoticesASlightlyWrongPrior() {
    ChainSpec truth = spec(Kernels.VECTOR, "composition-prior=0.3");
    ChainSpec wrong = spec(Kernels.VECTOR, "composition-prior=0.3 prior-variance=0.8");
    assertThat(largestDrift(truth, wrong)).isGreaterThan(LIMIT);
  }

  private static ChainSpec spec(Kernels kernels, String settings) {
    return TestSpecs.regression(
        "prior-variance=0.6 prior-variance=x=0.3 max-dispersion=4 " + settings,
        2,
        5,
        DESIGN,
        kernels);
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
      // Two blocks, and so two runs of units in the Hamiltonian move.
      Shard shard = new Shard(draw.counts(), DESIGN, Scaling.none(DESIGN), 3);
      LocalUnits units = new LocalUnits(shard, sampled, pool);
      Chain chain = new Chain(new ChainState(sampled, Scaling.none(DESIGN), units, pool));
      // Tuning sees only the counts, so it cannot spoil the test. An odd number of steps puts a
      // Gibbs step first below, as the Hamiltonian move needs.
      chain.startAtRandom(random.nextLong());
      for (int step = 0; step < 3; step++) {
        chain.step(random.nextLong(), Stage.ADAPT);
      }
      draw.impose(chain.state, random);
      double[] before = functions(chain.state);
      for (int step = 0; step < ITERATIONS; step++) {
        chain.step(random.nextLong(), Stage.SKIP);
      }
      gradientAcceptance += chain.state.hamiltonianAcceptance / REPLICATES;
      double[] after = functions(chain.state);
      for (int function = 0; function < sums.length; function++) {
        sums[function] += after[function] - before[function];
        squares[function] += Math.pow(after[function] - before[function], 2);
      }
    }
    if (sampled.hamiltonianPeriod() > 0) {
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

  private static double[] functions(ChainState state) {
    Parameters parameters = state.parameters;
    UnitState units = state.localUnits();
    double[] beta = parameters.regression.coefficients;
    double[] dispersion = parameters.regression.dispersion;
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
