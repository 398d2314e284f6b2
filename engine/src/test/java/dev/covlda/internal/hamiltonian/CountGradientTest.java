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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@link JointDistributionTest} proves the sparse gradient; the dense one must equal it. */
class CountGradientTest {
  private static final int SKIPPED = 3;
  private static final int BLOCK = 12;

  private final Random random = new Random(1);

  /** Either table may be the longer one, and the last two shapes need more than one tile. */
  @ParameterizedTest
  @CsvSource({"2, 30, 43", "4, 30, 43", "11, 43, 30", "37, 30, 43", "3, 1100, 9", "3, 20, 1100"})
  void bothWaysAgree(int clusters, int units, int categories) {
    Counts counts =
        Counts.of(
            Stream.generate(() -> random.ints(categories, 0, 4).toArray())
                .limit(units)
                .toArray(int[][]::new));
    Design design = Design.interceptOnly(units);
    Terms terms = Terms.of(design, Scaling.none(design));
    List<Block> blocks =
        IntStream.iterate(SKIPPED, first -> first < units, first -> first + BLOCK)
            .mapToObj(
                first -> new Block(counts, design, terms, first, Math.min(units, first + BLOCK)))
            .toList();
    ChainSpec spec =
        TestSpecs.regression("seed=1 clumps=shared", clusters, categories, design, Kernels.VECTOR);
    List<int[]> clumps =
        blocks.stream()
            .map(block -> random.ints(block.largerCounts.length, 1, 4).toArray())
            .toList();
    ArrayMath math = spec.kernels().arrayMath();
    float[] rates = table(units - SKIPPED, spec);
    float[] shares = table(categories, spec);
    float[][] sparse = {new float[rates.length], new float[shares.length]};
    float[][] dense = {new float[rates.length], new float[shares.length]};
    CountGradient byCell = new SparseCountGradient(blocks, spec, math);
    byCell.recount(clumps);
    double expected = byCell.evaluate(rates, shares, sparse[0], sparse[1], true);
    CountGradient gradient = new DenseCountGradient(blocks, spec, math);
    gradient.recount(clumps);
    // Nothing may be left over from the call before.
    gradient.evaluate(
        table(units - SKIPPED, spec), table(categories, spec), dense[0], dense[1], false);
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
