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

  /** The weight of the clusters before each one, as [cluster][cell], then the total. */
  private final double[][] before;

  private final int[] unit = new int[BATCH];
  private final int[] category = new int[BATCH];
  private final int[] left = new int[BATCH];
  private final int[] taken = new int[BATCH];
  private final double[] chance = new double[BATCH];

  CellSplitter(ChainSpec spec, ArrayMath math, int[] abundance, int[] categoryCounts) {
    this.abundance = abundance;
    this.categoryCounts = categoryCounts;
    clusters = spec.clusters();
    stride = spec.stride();
    binomial = new BinomialBatch(math);
    before = new double[clusters + 1][BATCH];
  }

  /** Splits the cells from {@code first} on, and adds to the two tables of counts. */
  void split(CellList list, int first, float[] rates, float[] composition, RandomStream random) {
    for (int from = first; from < list.cells(); from += BATCH) {
      int cells = Math.min(BATCH, list.cells() - from);
      for (int cell = 0; cell < cells; cell++) {
        unit[cell] = list.unit[from + cell];
        category[cell] = list.category[from + cell];
        left[cell] = list.count(from + cell);
      }
      for (int cluster = 0; clusters > 1 && cluster < clusters; cluster++) {
        weigh(cluster, rates, composition, cells);
      }
      for (int cluster = clusters - 1; cluster > 0; cluster--) {
        setChances(before[cluster], before[cluster + 1], cells);
        binomial.draw(random, left, chance, cells, taken);
        take(cluster, taken, cells);
      }
      take(0, left, cells);
    }
  }

  private void weigh(int cluster, float[] rates, float[] composition, int cells) {
    double[] sums = before[cluster];
    double[] next = before[cluster + 1];
    for (int cell = 0; cell < cells; cell++) {
      next[cell] =
          sums[cell]
              + rates[unit[cell] * stride + cluster]
                  * composition[category[cell] * stride + cluster];
    }
  }

  private void setChances(double[] without, double[] with, int cells) {
    for (int cell = 0; cell < cells; cell++) {
      chance[cell] = 1 - without[cell] / with[cell];
    }
  }

  private void take(int cluster, int[] tokens, int cells) {
    for (int cell = 0; cell < cells; cell++) {
      int count = tokens[cell];
      abundance[unit[cell] * clusters + cluster] += count;
      categoryCounts[category[cell] * clusters + cluster] += count;
      left[cell] -= count;
    }
  }
}
