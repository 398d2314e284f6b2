package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.kernel.CountingKernel;
import dev.covlda.internal.kernel.SearchKernel;
import dev.covlda.internal.layout.CellList;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.ChainSpec;
import java.util.Arrays;

/** One thread's blocked kernel: splits each cell's count among the clusters. */
final class CellAllocator {
  /** So many totals multiply without leaving a double's range. */
  private static final int FACTORS = 8;

  /** The last block's abundances, as [unit * clusters + cluster]. */
  final int[] abundance;

  private final int clusters;

  /** For cells of more and more tokens. */
  private final TokenPlacer[] placers;

  private final CellSplitter splitter;
  private final SearchKernel kernel;
  private final CellKernel.Totals totals;

  private final ArrayMath math;
  private final double[] logs = new double[CellKernel.CAPACITY];

  /** Adds to {@code categoryCounts}, which are whole only after {@link #flushCategories}. */
  CellAllocator(ChainSpec spec, ArrayMath math, int[] categoryCounts) {
    this.math = math;
    clusters = spec.clusters();
    abundance = new int[Shard.MAX_BLOCK_UNITS * clusters];
    kernel = spec.kernels().searchKernel(clusters);
    totals = kernel.totals();
    TokenPlacer search = new SearchPlacer(spec, kernel, abundance, categoryCounts);
    placers =
        kernel instanceof CountingKernel counting
            ? new TokenPlacer[] {
              search, new CountingPlacer(spec, counting, abundance, categoryCounts)
            }
            : new TokenPlacer[] {search};
    splitter = new CellSplitter(spec, math, abundance, categoryCounts);
  }

  /**
   * Fills {@link #abundance} and adds to the category counts.
   *
   * @return the sum of w log(total weight) if {@code score}, else 0
   */
  double allocate(
      CellList list,
      int units,
      float[] rates,
      float[] composition,
      RandomStream random,
      boolean score) {
    Arrays.fill(abundance, 0, units * clusters, 0);
    int small = 0;
    double sum = 0;
    for (TokenPlacer placer : placers) {
      int end = Math.max(small, list.cellsUpTo(placer.mostTokens()));
      for (int from = small; from < end; from += CellKernel.CAPACITY) {
        int cells = Math.min(CellKernel.CAPACITY, end - from);
        kernel.weigh(rates, composition, list.unit, list.category, from, cells);
        placer.place(list, from, cells, random);
        sum += score ? scoreWeighed(list, from, cells) : 0;
      }
      placer.flushUnits(units);
      small = end;
    }
    return sum + splitter.split(list, small, rates, composition, random, score);
  }

  /** Writes the total weights of at most {@link CellKernel#CAPACITY} cells. */
  void weigh(CellList list, int from, int cells, float[] rates, float[] composition, double[] out) {
    kernel.weigh(rates, composition, list.unit, list.category, from, cells);
    for (int cell = 0; cell < cells; cell++) {
      out[cell] = totals.of(cell);
    }
  }

  /** Completes the counts of a range of categories. Ranges may be flushed side by side. */
  void flushCategories(int from, int to) {
    for (TokenPlacer placer : placers) {
      placer.flushCategories(from, to);
    }
  }

  /** Returns the sum of w log(total weight), without drawing. */
  double score(CellList list, float[] rates, float[] composition) {
    double sum = 0;
    for (int from = 0; from < list.cells(); from += CellKernel.CAPACITY) {
      int cells = Math.min(CellKernel.CAPACITY, list.cells() - from);
      kernel.weigh(rates, composition, list.unit, list.category, from, cells);
      sum += scoreWeighed(list, from, cells);
    }
    return sum;
  }

  private double scoreWeighed(CellList list, int from, int cells) {
    int terms = cells;
    if (cells % FACTORS == 0 && list.equalCounts(from, from + cells)) {
      // Equal counts share a logarithm.
      terms /= FACTORS;
      multiplyTotals(terms);
    } else {
      for (int cell = 0; cell < cells; cell++) {
        logs[cell] = totals.of(cell);
      }
    }
    math.log(logs, logs, terms);
    double sum = 0;
    for (int at = 0; at < terms; at++) {
      sum += list.count(from + at) * logs[at];
    }
    return sum;
  }

  private void multiplyTotals(int products) {
    for (int at = 0; at < products; at++) {
      double product = 1;
      for (int factor = 0; factor < FACTORS; factor++) {
        product *= totals.of(at * FACTORS + factor);
      }
      logs[at] = product;
    }
  }
}
