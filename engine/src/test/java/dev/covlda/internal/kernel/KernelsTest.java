package dev.covlda.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Both twins against plain sums in doubles, and so against each other, at every odd length. */
class KernelsTest {
  private static final int MOST_CLUSTERS = 133;
  private static final int ROWS = 3;

  private final Random random = new Random(1);

  @Test
  void theVectorPathIsInUse() {
    assertThat(Kernels.fallbackReason()).isNull();
    assertThat(Kernels.best().searchKernel(100)).isInstanceOf(VectorSearchKernel.class);
  }

  @ParameterizedTest
  @EnumSource
  void gradientsMatchTheirFormula(Kernels kernels) {
    for (int clusters = 1; clusters <= MOST_CLUSTERS; clusters++) {
      int stride = kernels.stride(clusters);
      float[] rates = table(ROWS, clusters, stride);
      float[] shares = table(ROWS, clusters, stride);
      int[] rateRow = {0, 0, stride};
      GradientKernel.Runs cells =
          new GradientKernel.Runs(
              new int[] {0, stride},
              new int[] {2, 3},
              new int[] {stride, 2 * stride, stride},
              new float[] {1, 5, 300});
      float[] rateGradient = new float[rates.length];
      float[] shareGradient = new float[rates.length];
      kernels
          .gradientKernel(clusters)
          .accumulate(cells, rates, shares, rateGradient, shareGradient, new float[3]);
      double[] byRate = new double[rates.length];
      double[] byShare = new double[rates.length];
      for (int cell = 0; cell < 3; cell++) {
        addGradient(
            cells.count()[cell],
            rates,
            rateRow[cell],
            shares,
            cells.otherRow()[cell],
            clusters,
            byRate,
            byShare);
      }
      assertClose(rateGradient, byRate);
      assertClose(shareGradient, byShare);
    }
  }

  @Test
  void theDenseGradientMatchesItsFormula() {
    for (int clusters = 1; clusters <= 21; clusters++) {
      int categories = 2 * clusters + 1;
      int stride = Kernels.VECTOR.stride(clusters);
      float[] rates = table(ROWS, clusters, stride);
      float[] shares = table(categories, clusters, stride);
      DenseGradientKernel kernel = Kernels.VECTOR.denseGradientKernel(clusters, categories);
      float[] counts = new float[kernel.groupLength()];
      double[] totals = new double[ROWS * categories];
      double[] byRate = new double[rates.length];
      double[] byShare = new double[shares.length];
      for (int cell = 0; cell < totals.length; cell++) {
        int count = random.nextInt(3);
        counts[kernel.place(cell % ROWS, cell / ROWS)] = count;
        totals[cell] =
            addGradient(
                count,
                rates,
                cell % ROWS * stride,
                shares,
                cell / ROWS * stride,
                clusters,
                byRate,
                byShare);
      }
      float[] rateGradient = new float[rates.length];
      float[] shareGradient = new float[shares.length];
      float[] found = new float[counts.length];
      kernel.begin(shares);
      kernel.accumulate(
          counts, new int[] {0, stride, 2 * stride, 2 * stride}, rates, rateGradient, found);
      kernel.finish(shareGradient);
      assertClose(rateGradient, byRate);
      assertClose(shareGradient, byShare);
      for (int cell = 0; cell < totals.length; cell++) {
        assertThat(found[kernel.place(cell % ROWS, cell / ROWS)] / totals[cell])
            .isCloseTo(1, within(1e-5));
      }
    }
  }

  /** Adds one cell's part, and returns its total weight. */
  private static double addGradient(
      double count,
      float[] rates,
      int rate,
      float[] shares,
      int share,
      int clusters,
      double[] byRate,
      double[] byShare) {
    double total =
        IntStream.range(0, clusters)
            .mapToDouble(k -> (double) rates[rate + k] * shares[share + k])
            .sum();
    for (int cluster = 0; cluster < clusters; cluster++) {
      byRate[rate + cluster] += count * shares[share + cluster] / total;
      byShare[share + cluster] += count * rates[rate + cluster] / total;
    }
    return total;
  }

  private static void assertClose(float[] found, double[] expected) {
    for (int at = 0; at < found.length; at++) {
      assertThat((double) found[at]).isCloseTo(expected[at], within(1e-5 * expected[at]));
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

  @ParameterizedTest
  @EnumSource
  void sinesMatchTheJdk(Kernels kernels) {
    double[] angles = random.doubles(777, -Math.PI / 4, Math.PI / 4).toArray();
    double[] sines = new double[angles.length];
    kernels.arrayMath().sine(angles, sines, angles.length);
    assertThat(sines)
        .containsExactly(Arrays.stream(angles).map(Math::sin).toArray(), within(3e-16));
  }

  @ParameterizedTest
  @EnumSource
  void listsHoldEachEntryThatStandsOutOnce(Kernels kernels) {
    ArrayMath math = kernels.arrayMath();
    for (int length : new int[] {3, 16, 19, 515, 1100}) {
      for (double share : new double[] {0, 0.03, 0.5, 1}) {
        double[] values = random.doubles(length).map(uniform -> uniform - share).toArray();
        int[] counts =
            Arrays.stream(values)
                .mapToInt(value -> value < 0 ? 1 + random.nextInt(Integer.MAX_VALUE) : 0)
                .toArray();
        int[] expected = IntStream.range(0, length).filter(at -> values[at] < 0).toArray();
        int[] places = new int[length];
        assertThat(
                Arrays.stream(places, 0, math.listNegative(values, length, places))
                    .sorted()
                    .toArray())
            .isEqualTo(expected);
        assertThat(
                Arrays.stream(places, 0, math.listPositive(counts, 2, length, places))
                    .sorted()
                    .toArray())
            .isEqualTo(Arrays.stream(expected).filter(at -> at >= 2).toArray());
      }
    }
  }

  /** Weights over several orders of magnitude, with zeros as padding. */
  private float[] table(int rows, int clusters, int stride) {
    float[] values = new float[rows * stride];
    for (int at = 0; at < values.length; at++) {
      values[at] = at % stride < clusters ? (float) Math.exp(random.nextGaussian()) : 0;
    }
    return values;
  }
}
