package dev.covlda.internal.sampler;

import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.math.Binomial;
import dev.covlda.internal.math.RandomStream;

/** One thread's multinomial draws for cells with too many tokens to place one by one. */
final class CellSplitter {
  /** For each cluster, the tokens in it or in an earlier one. */
  final int[] upTo;

  private final int clusters;
  private final int mostCounted;
  private final CellKernel kernel;
  private final double[] sums;
  private final int[] thresholds;
  private final int[] uniform;

  CellSplitter(ChainSpec spec, CellKernel kernel) {
    this.kernel = kernel;
    clusters = spec.clusters();
    mostCounted = kernel.mostCounted();
    upTo = new int[spec.stride()];
    sums = new double[clusters + 1];
    thresholds = new int[spec.stride()];
    uniform = new int[mostCounted + 1];
  }

  /** Splits a count by the weights {@code rates[rateRow + k] * composition[compositionRow + k]}. */
  void split(
      int count,
      float[] rates,
      int rateRow,
      float[] composition,
      int compositionRow,
      RandomStream random) {
    if (count <= mostCounted) {
      countUniforms(count, rates, rateRow, composition, compositionRow, random);
    } else {
      chainBinomials(count, rates, rateRow, composition, compositionRow, random);
    }
    upTo[clusters - 1] = count;
  }

  /** Counts how many uniforms fall below each cluster's cumulative probability. */
  private void countUniforms(
      int count,
      float[] rates,
      int rateRow,
      float[] composition,
      int compositionRow,
      RandomStream random) {
    double total = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      total += rates[rateRow + cluster] * composition[compositionRow + cluster];
      sums[cluster] = total;
    }
    double scale = Integer.MAX_VALUE / total;
    for (int cluster = 0; cluster < clusters; cluster++) {
      // Adding 2^52 leaves the nearest integer in the low bits, much faster than a cast.
      thresholds[cluster] = (int) Double.doubleToRawLongBits(sums[cluster] * scale + 0x1p52);
    }
    random.fillNonNegative(uniform, count);
    kernel.countBelow(thresholds, uniform, count, upTo);
  }

  /** In doubles, because counts may be huge. */
  private void chainBinomials(
      int count,
      float[] rates,
      int rateRow,
      float[] composition,
      int compositionRow,
      RandomStream random) {
    for (int cluster = clusters - 1; cluster >= 0; cluster--) {
      sums[cluster] =
          sums[cluster + 1]
              + (double) rates[rateRow + cluster] * composition[compositionRow + cluster];
    }
    int left = count;
    for (int cluster = 0; cluster < clusters - 1; cluster++) {
      left = left == 0 ? 0 : Binomial.draw(random, left, sums[cluster + 1] / sums[cluster]);
      upTo[cluster] = count - left;
    }
  }
}
