package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.layout.CellList;
import dev.covlda.internal.math.BinomialBatch;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.ChainSpec;

/**
 * One thread's multinomial draws for cells with too many tokens to place one by one. Each is a
 * chain of binomials, and a batch of cells takes each link together, since a link waits for the one
 * before. Weights are doubles, because counts may be huge.
 */
final class CellSplitter {
  private static final int BATCH = BinomialBatch.CAPACITY;

  private final int clusters;
  private final int stride;
  private final int[] abundance;
  private final int[] categoryCounts;
  private final BinomialBatch binomial;
  private final ArrayMath math;

  /**
   * The weight of the clusters before each one, as [cluster][cell], then the total. It grows as
   * needed.
   */
  private double[][] before = {{}};

  private final int[] rateRow = new int[BATCH];
  private final int[] shareRow = new int[BATCH];
  private final int[] unitRow = new int[BATCH];
  private final int[] categoryRow = new int[BATCH];
  private final double[] left = new double[BATCH];
  private final double[] chance = new double[BATCH];

  CellSplitter(ChainSpec spec, ArrayMath math, int[] abundance, int[] categoryCounts) {
    this.math = math;
    this.abundance = abundance;
    this.categoryCounts = categoryCounts;
    clusters = spec.clusters();
    stride = spec.stride();
    binomial = new BinomialBatch(spec.kernels());
  }

  /**
   * Splits the cells from {@code first} on, and adds to the two tables of counts.
   *
   * @return the sum of w log(total weight) if {@code scores}, else 0
   */
  double split(
      CellList list,
      int first,
      float[] rates,
      float[] composition,
      RandomStream random,
      boolean scores) {
    double score = 0;
    for (int from = first; from < list.cells(); from += BATCH) {
      int cells = Math.min(BATCH, list.cells() - from);
      if (before[0].length < cells) {
        before = new double[clusters + 1][Math.min(BATCH, 2 * cells)];
      }
      for (int cell = 0; cell < cells; cell++) {
        rateRow[cell] = list.unit[from + cell] * stride;
        shareRow[cell] = list.category[from + cell] * stride;
        unitRow[cell] = list.unit[from + cell] * clusters;
        categoryRow[cell] = list.category[from + cell] * clusters;
        left[cell] = list.count(from + cell);
      }
      weigh(rates, composition, cells);
      if (scores) {
        math.log(before[clusters], chance, cells);
        score += math.dot(left, chance, cells);
      }
      for (int cluster = clusters - 1; cluster > 0; cluster--) {
        setChances(before[cluster], before[cluster + 1], cells);
        binomial.draw(random, left, chance, cells);
        take(cluster, binomial.small);
        take(cluster, binomial.large);
      }
      for (int cell = 0; cell < cells; cell++) {
        abundance[unitRow[cell]] += (int) left[cell];
        categoryCounts[categoryRow[cell]] += (int) left[cell];
      }
    }
    return score;
  }

  private void weigh(float[] rates, float[] composition, int cells) {
    int cluster = 0;
    for (; cluster + 4 <= clusters; cluster += 4) {
      weighFour(cluster, rates, composition, cells);
    }
    for (; cluster < clusters; cluster++) {
      double[] sums = before[cluster];
      double[] next = before[cluster + 1];
      for (int cell = 0; cell < cells; cell++) {
        next[cell] =
            sums[cell] + rates[rateRow[cell] + cluster] * composition[shareRow[cell] + cluster];
      }
    }
  }

  /** Four clusters share their index loads. */
  private void weighFour(int cluster, float[] rates, float[] composition, int cells) {
    double[] sums = before[cluster];
    double[] first = before[cluster + 1];
    double[] second = before[cluster + 2];
    double[] third = before[cluster + 3];
    double[] fourth = before[cluster + 4];
    for (int cell = 0; cell < cells; cell++) {
      int rate = rateRow[cell] + cluster;
      int share = shareRow[cell] + cluster;
      double sum = sums[cell] + rates[rate] * composition[share];
      first[cell] = sum;
      second[cell] = sum += rates[rate + 1] * composition[share + 1];
      third[cell] = sum += rates[rate + 2] * composition[share + 2];
      fourth[cell] = sum + rates[rate + 3] * composition[share + 3];
    }
  }

  private void setChances(double[] without, double[] with, int cells) {
    for (int cell = 0; cell < cells; cell++) {
      chance[cell] = 1 - without[cell] / with[cell];
    }
  }

  private void take(int cluster, BinomialBatch.Listed draws) {
    for (int index = 0; index < draws.size; index++) {
      int cell = draws.place[index];
      int count = (int) draws.successes[index];
      abundance[unitRow[cell] + cluster] += count;
      categoryCounts[categoryRow[cell] + cluster] += count;
      left[cell] -= draws.successes[index];
    }
  }
}
