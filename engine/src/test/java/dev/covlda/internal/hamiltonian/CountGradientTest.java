package dev.covlda.internal.hamiltonian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.layout.Terms;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.TestSpecs;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@link JointDistributionTest} proves the sparse gradient; the dense one must equal it. */
class CountGradientTest {
  private static final int UNITS = 30;
  private static final int CATEGORIES = 43;
  private static final int SKIPPED = 3;

  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 11, 37})
  void bothWaysAgree(int clusters) {
    Counts counts =
        Counts.of(
            Stream.generate(() -> random.ints(CATEGORIES, 0, 4).toArray())
                .limit(UNITS)
                .toArray(int[][]::new));
    Design design = Design.interceptOnly(UNITS);
    List<Block> blocks =
        List.of(
            new Block(counts, design, Terms.of(design, Scaling.none(design)), SKIPPED, 12),
            new Block(counts, design, Terms.of(design, Scaling.none(design)), 12, UNITS));
    ChainSpec spec = TestSpecs.regression("seed=1", clusters, CATEGORIES, design, Kernels.VECTOR);
    ArrayMath math = spec.kernels().arrayMath();
    float[] rates = table(UNITS - SKIPPED, spec);
    float[] shares = table(CATEGORIES, spec);
    float[][] sparse = {new float[rates.length], new float[shares.length]};
    float[][] dense = {new float[rates.length], new float[shares.length]};
    double expected =
        new SparseCountGradient(blocks, spec, math)
            .evaluate(rates, shares, sparse[0], sparse[1], true);
    CountGradient gradient = new DenseCountGradient(blocks, spec, math);
    // Nothing may be left over from the call before.
    gradient.evaluate(
        table(UNITS - SKIPPED, spec), table(CATEGORIES, spec), dense[0], dense[1], false);
    assertThat(gradient.evaluate(rates, shares, dense[0], dense[1], true))
        .isCloseTo(expected, within(1e-3));
    for (int side = 0; side < 2; side++) {
      for (int at = 0; at < dense[side].length; at++) {
        assertThat(dense[side][at]).isCloseTo(sparse[side][at], within(1e-5f * sparse[side][at]));
      }
    }
  }

  private float[] table(int rows, ChainSpec spec) {
    float[] values = new float[rows * spec.stride()];
    for (int at = 0; at < values.length; at++) {
      values[at] =
          at % spec.stride() < spec.clusters() ? (float) Math.exp(random.nextGaussian()) : 0;
    }
    return values;
  }
}
