package dev.covlda.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Both twins against plain sums in doubles, and so against each other, at every odd length. */
class KernelsTest {
  private static final int MOST_CLUSTERS = 133;
  private static final int ROWS = 3;
  private static final char[] UNIT = {2, 0, 1, 2};
  private static final int[] CATEGORY = {0, 2, 1, 2};

  private final Random random = new Random(1);

  @Test
  void theVectorPathIsInUse() {
    assertThat(Kernels.fallbackReason()).isNull();
    assertThat(Kernels.best().cellKernel(20)).isInstanceOf(VectorCellKernel.class);
  }

  @ParameterizedTest
  @EnumSource
  void evenlySpacedUniformsHitEachClusterInProportionToItsWeight(Kernels kernels) {
    int tokens = CellKernel.MAX_TOKENS;
    float[] uniform = new float[tokens];
    for (int token = 0; token < tokens; token++) {
      uniform[token] = (token + 0.5f) / tokens;
    }
    for (int clusters = 1; clusters <= MOST_CLUSTERS; clusters++) {
      int stride = kernels.stride(clusters);
      float[] rates = table(clusters, stride);
      float[] composition = table(clusters, stride);
      CellKernel kernel = kernels.cellKernel(clusters);
      double[] totals = new double[UNIT.length];
      kernel.weigh(rates, composition, UNIT, CATEGORY, 1, 3, totals);
      int cell = clusters % 3;
      int rateRow = UNIT[cell + 1] * stride;
      int row = CATEGORY[cell + 1] * stride;
      double[] weights =
          IntStream.range(0, clusters)
              .mapToDouble(k -> (double) rates[rateRow + k] * composition[row + k])
              .toArray();
      double total = Arrays.stream(weights).sum();
      assertThat(totals[cell] / total).isCloseTo(1, within(1e-5));
      int[] drawn = new int[tokens];
      kernel.draw(IntStream.generate(() -> cell).limit(tokens).toArray(), uniform, tokens, drawn);
      assertProportional(drawn, weights);
      float[] factors = table(clusters, stride);
      Arrays.setAll(weights, k -> weights[k] * factors[k]);
      for (CellKernel single : List.of(kernel, kernels.tokenKernel(clusters))) {
        Arrays.setAll(
            drawn,
            token -> single.drawOne(rates, rateRow, composition, row, factors, uniform[token]));
        assertProportional(drawn, weights);
      }
    }
  }

  /** A cluster owns one interval, so the grid can miss its length by at most one point. */
  private static void assertProportional(int[] drawn, double[] weights) {
    double scale = drawn.length / Arrays.stream(weights).sum();
    double[] hits = new double[weights.length];
    Arrays.stream(drawn).forEach(cluster -> hits[cluster]++);
    assertThat(hits)
        .containsExactly(
            Arrays.stream(weights).map(weight -> weight * scale).toArray(), within(1.001));
  }

  @ParameterizedTest
  @EnumSource
  void extremeUniformsAndUnderflowedWeightsStayInRange(Kernels kernels) {
    float[] uniform = {0, Math.nextDown(1f), 0.5f};
    for (int clusters = 1; clusters <= MOST_CLUSTERS; clusters++) {
      for (float scale : new float[] {1, 1e-20f, 1e-30f, 0}) {
        float[] values = table(clusters, kernels.stride(clusters));
        for (int at = 0; at < values.length; at++) {
          values[at] *= scale;
        }
        CellKernel kernel = kernels.cellKernel(clusters);
        kernel.weigh(values, values, UNIT, CATEGORY, 0, 4, new double[4]);
        int[] drawn = new int[3];
        kernel.draw(new int[] {3, 3, 0}, uniform, 3, drawn);
        for (int token = 0; token < 3; token++) {
          assertThat(drawn[token]).isBetween(0, clusters - 1);
          assertThat(
                  kernels
                      .tokenKernel(clusters)
                      .drawOne(values, 0, values, 0, values, uniform[token]))
              .isBetween(0, clusters - 1);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void countsValuesBelowThresholds(Kernels kernels) {
    for (int clusters = 2; clusters <= MOST_CLUSTERS; clusters += 7) {
      int[] thresholds = random.ints(kernels.stride(clusters), 0, Integer.MAX_VALUE).toArray();
      int[] values = random.ints(37, 0, Integer.MAX_VALUE).toArray();
      values[0] = thresholds[0];
      int[] below = new int[thresholds.length];
      kernels.cellKernel(clusters).countBelow(thresholds, values, values.length, below);
      for (int cluster = 0; cluster < clusters - 1; cluster++) {
        int threshold = thresholds[cluster];
        assertThat(below[cluster])
            .isEqualTo(Arrays.stream(values).filter(value -> value < threshold).count());
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void gradientsMatchTheirFormula(Kernels kernels) {
    for (int clusters = 1; clusters <= MOST_CLUSTERS; clusters++) {
      int stride = kernels.stride(clusters);
      float[] rates = table(clusters, stride);
      float[] shares = table(clusters, stride);
      GradientKernel.Cells cells =
          new GradientKernel.Cells(
              new int[] {0, stride, 0},
              new int[] {stride, stride, 2 * stride},
              new float[] {1, 5, 300});
      float[] rateGradient = new float[rates.length];
      float[] shareGradient = new float[rates.length];
      kernels
          .gradientKernel(clusters)
          .accumulate(cells, rates, shares, rateGradient, shareGradient, new float[3]);
      double[] byRate = new double[rates.length];
      double[] byShare = new double[rates.length];
      for (int cell = 0; cell < 3; cell++) {
        int rate = cells.rateRow()[cell];
        int share = cells.compositionRow()[cell];
        double total =
            IntStream.range(0, clusters)
                .mapToDouble(k -> (double) rates[rate + k] * shares[share + k])
                .sum();
        for (int cluster = 0; cluster < clusters; cluster++) {
          byRate[rate + cluster] += cells.count()[cell] * shares[share + cluster] / total;
          byShare[share + cluster] += cells.count()[cell] * rates[rate + cluster] / total;
        }
      }
      for (int at = 0; at < rates.length; at++) {
        assertThat((double) rateGradient[at]).isCloseTo(byRate[at], within(1e-5 * byRate[at]));
        assertThat((double) shareGradient[at]).isCloseTo(byShare[at], within(1e-5 * byShare[at]));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void arrayFunctionsMatchTheJdk(Kernels kernels) {
    ArrayMath math = kernels.arrayMath();
    for (int length : new int[] {1, 3, 8, 17, 255, 777}) {
      double[] x = random.doubles(length, -1, 1).map(u -> 590 * u * u * u).toArray();
      double[] exp = new double[length];
      double[] log = new double[length];
      double[] softplus = new double[length];
      double[] slope = new double[length];
      math.exp(x, exp, length);
      math.log(exp, log, length);
      math.softplus(x, softplus, slope, length);
      double[] sum = log.clone();
      math.addScaled(0.3, x, sum, length);
      for (int at = 0; at < length; at++) {
        assertThat(exp[at] / Math.exp(x[at])).isCloseTo(1, within(1e-15));
        assertThat(log[at] / Math.log(exp[at])).isCloseTo(1, within(1e-15));
        assertThat(softplus[at] / Math.log1p(Math.exp(x[at]))).isCloseTo(1, within(2e-15));
        assertThat(slope[at] * (1 + Math.exp(-x[at]))).isCloseTo(1, within(2e-15));
        assertThat(sum[at]).isEqualTo(log[at] + 0.3 * x[at]);
      }
      assertThat(math.dot(x, x, length) / Arrays.stream(x).map(v -> v * v).sum())
          .isCloseTo(1, within(1e-13));
    }
  }

  /** Weights over several orders of magnitude, with zeros as padding. */
  private float[] table(int clusters, int stride) {
    float[] values = new float[ROWS * stride];
    for (int at = 0; at < values.length; at++) {
      values[at] = at % stride < clusters ? (float) Math.exp(random.nextGaussian()) : 0;
    }
    return values;
  }
}
