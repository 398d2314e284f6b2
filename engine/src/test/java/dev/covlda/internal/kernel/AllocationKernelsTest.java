package dev.covlda.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every way to place a token against plain sums in doubles, at every odd length. */
class AllocationKernelsTest {
  private static final int MOST_CLUSTERS = 133;
  private static final int ROWS = 3;
  private static final int TOKENS = SearchKernel.MAX_TOKENS;
  private static final char[] UNIT = {2, 0, 1, 2};
  private static final int[] CATEGORY = {0, 2, 1, 2};

  private final Random random = new Random(1);

  @ParameterizedTest
  @EnumSource
  void evenlySpacedUniformsHitEachClusterInProportionToItsWeight(Kernels kernels) {
    float[] uniform = new float[TOKENS];
    for (int token = 0; token < TOKENS; token++) {
      uniform[token] = (token + 0.5f) / TOKENS;
    }
    for (int clusters = 1; clusters <= MOST_CLUSTERS; clusters++) {
      int stride = kernels.stride(clusters);
      float[] rates = table(clusters, stride, 1);
      float[] composition = table(clusters, stride, 1);
      int cell = clusters % 4;
      int rateRow = UNIT[cell] * stride;
      int row = CATEGORY[cell] * stride;
      double[] weights =
          IntStream.range(0, clusters)
              .mapToDouble(k -> (double) rates[rateRow + k] * composition[row + k])
              .toArray();
      for (boolean singly : new boolean[] {false, true}) {
        assertProportional(
            place(kernels, clusters, rates, composition, cell, uniform, singly), weights);
      }
      float[] factors = table(clusters, stride, 1);
      Arrays.setAll(weights, k -> weights[k] * factors[k]);
      TokenKernel single = kernels.tokenKernel(clusters);
      int[] hits = new int[clusters];
      for (float value : uniform) {
        hits[single.draw(rates, rateRow, composition, row, factors, value)]++;
      }
      assertProportional(hits, weights);
    }
  }

  /** A cluster owns one interval, so the grid can miss its length by at most one point. */
  private static void assertProportional(int[] hits, double[] weights) {
    double scale = TOKENS / Arrays.stream(weights).sum();
    assertThat(Arrays.stream(hits).asDoubleStream().toArray())
        .containsExactly(
            Arrays.stream(weights).map(weight -> weight * scale).toArray(), within(1.001));
  }

  @ParameterizedTest
  @EnumSource
  void extremeUniformsAndWeightsLoseNoToken(Kernels kernels) {
    float[] uniform = {0x1p-24f, Math.nextDown(1f), 0.5f, Math.nextDown(1f)};
    for (int clusters = 1; clusters <= MOST_CLUSTERS; clusters++) {
      for (double spread : new double[] {0, 1, 10, 1000}) {
        float[] values = table(clusters, kernels.stride(clusters), spread);
        for (boolean singly : new boolean[] {false, true}) {
          int[] hits = place(kernels, clusters, values, values, 3, uniform, singly);
          assertThat(Arrays.stream(hits).min().orElseThrow()).isNotNegative();
          assertThat(Arrays.stream(hits).sum()).isEqualTo(uniform.length);
        }
        for (float value : uniform) {
          assertThat(kernels.tokenKernel(clusters).draw(values, 0, values, 0, values, value))
              .isBetween(0, clusters - 1);
        }
      }
    }
  }

  /** Returns one cell's tokens by cluster, having checked its total. */
  private static int[] place(
      Kernels kernels,
      int clusters,
      float[] rates,
      float[] composition,
      int cell,
      float[] uniform,
      boolean singly) {
    int stride = kernels.stride(clusters);
    SearchKernel kernel = kernels.searchKernel(clusters);
    int inBatch = singly ? 0 : cell;
    kernel.weigh(rates, composition, UNIT, CATEGORY, cell - inBatch, inBatch + 1);
    double total =
        IntStream.range(0, clusters)
            .mapToDouble(
                k ->
                    (double) rates[UNIT[cell] * stride + k]
                        * composition[CATEGORY[cell] * stride + k])
            .sum();
    assertThat(kernel.totals().of(inBatch) / total).isCloseTo(1, within(1e-5));
    return !singly && kernel instanceof CountingKernel counting
        ? count(counting, cell, uniform, clusters, stride)
        : choose(kernel, inBatch, uniform, clusters);
  }

  private static int[] choose(SearchKernel kernel, int cell, float[] uniform, int clusters) {
    int[] chosen = new int[TOKENS];
    kernel.choose(
        IntStream.generate(() -> cell).limit(TOKENS).toArray(),
        Arrays.copyOf(uniform, TOKENS),
        uniform.length,
        chosen);
    int[] hits = new int[clusters];
    Arrays.stream(chosen, 0, uniform.length).forEach(cluster -> hits[cluster]++);
    return hits;
  }

  /** Also checks that both tables agree. */
  private static int[] count(
      CountingKernel kernel, int cell, float[] uniform, int clusters, int stride) {
    int[] values = new int[uniform.length + 2];
    Arrays.setAll(
        values,
        at ->
            at < uniform.length
                ? (int) Math.scalb(uniform[at], CountingKernel.UNIFORM_BITS)
                : CountingKernel.NO_TOKEN);
    int[] ends = IntStream.generate(() -> values.length).limit(cell + 1).toArray();
    int[] byUnit = new int[ROWS * stride];
    int[] byCategory = new int[ROWS * stride];
    kernel.addCrowds(cell, cell + 1, values, ends, byUnit, byCategory);
    int[] hits = row(kernel, byUnit, UNIT[cell], clusters);
    assertThat(row(kernel, byCategory, CATEGORY[cell], clusters)).isEqualTo(hits);
    assertThat(byUnit).containsOnly(0);
    assertThat(byCategory).containsOnly(0);
    return hits;
  }

  private static int[] row(CountingKernel kernel, int[] table, int row, int clusters) {
    int[] counts = new int[ROWS * clusters];
    kernel.drain(table, row, row + 1, counts);
    return Arrays.copyOfRange(counts, row * clusters, (row + 1) * clusters);
  }

  /** Log-normal weights, as far as the floor allows, with zeros as padding. */
  private float[] table(int clusters, int stride, double spread) {
    float[] values = new float[ROWS * stride];
    for (int at = 0; at < values.length; at++) {
      double weight = Math.min(1e9, Math.exp(spread * random.nextGaussian())) + CellKernel.FLOOR;
      values[at] = at % stride < clusters ? (float) weight : 0;
    }
    return values;
  }
}
