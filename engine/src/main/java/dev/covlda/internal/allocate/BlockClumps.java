package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.CellList;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
import java.util.Arrays;

/** One thread's table of a block's clumps, which the allocation takes in place of its tokens. */
final class BlockClumps {
  /** Above any count that is placed token by token. */
  private static final int BINS = 1024;

  private final int clusters;
  private final int stride;
  private final CellAllocator allocator;
  private final ClumpCounter counter;
  private final ClumpScore scorer;
  private final double[] batchExpected = new double[CellKernel.CAPACITY];
  private final double[] r = new double[CellKernel.CAPACITY];
  private final int[] next = new int[BINS + 1];
  private final double[] shares;
  private final int[] othersOfUnit = new int[Shard.MAX_BLOCK_UNITS];

  // For the cells of more than one token, in the block's order.
  final int[] clumps;
  private final double[] expected;

  /** The cells again, sorted by their clumps. */
  final CellList sorted;

  BlockClumps(Shard shard, ChainSpec spec, ArrayMath math, CellAllocator allocator) {
    this.allocator = allocator;
    clusters = spec.clusters();
    stride = spec.stride();
    counter = new ClumpCounter(spec.kernels());
    scorer = new ClumpScore(math);
    int cells = Arrays.stream(shard.blocks).mapToInt(Block::cells).max().orElseThrow();
    clumps = new int[cells];
    expected = new double[cells];
    sorted = new CellList(cells, BINS);
    sorted.largerCounts = new int[cells];
    shares = new double[Shard.MAX_BLOCK_UNITS * clusters];
  }

  /** Draws the clumps, and returns their {@link ClumpScore} if asked. */
  double draw(
      Block block, float[] rates, Parameters parameters, RandomStream random, boolean score) {
    double sum = 0;
    int[] tokens = block.largerCounts;
    for (int first = 0; first < tokens.length; first += CellKernel.CAPACITY) {
      int cells = Math.min(CellKernel.CAPACITY, tokens.length - first);
      int from = block.singles + first;
      allocator.weigh(block, from, cells, rates, parameters.composition, batchExpected);
      for (int cell = 0; cell < cells; cell++) {
        r[cell] = batchExpected[cell] / parameters.clumping[block.category[from + cell]];
      }
      System.arraycopy(batchExpected, 0, expected, first, cells);
      counter.draw(tokens, first, cells, r, random, clumps);
      sum += score ? scorer.of(tokens, clumps, first, cells, r, batchExpected) : 0;
    }
    sort(block);
    return sum;
  }

  private void sort(Block block) {
    int crowded = block.largerCounts.length;
    Arrays.fill(next, 0);
    for (int cell = 0; cell < crowded; cell++) {
      next[Math.min(BINS, clumps[cell])]++;
    }
    int singles = block.singles + next[1];
    for (int bin = 1, start = block.singles; bin <= BINS; bin++) {
      int size = next[bin];
      next[bin] = start;
      start += size;
    }
    System.arraycopy(block.unit, 0, sorted.unit, 0, block.singles);
    System.arraycopy(block.category, 0, sorted.category, 0, block.singles);
    int[] counts = sorted.largerCounts;
    for (int cell = 0; cell < crowded; cell++) {
      int to = next[Math.min(BINS, clumps[cell])]++;
      sorted.unit[to] = block.unit[block.singles + cell];
      sorted.category[to] = block.category[block.singles + cell];
      counts[to] = clumps[cell];
    }
    // Written in place first, which spared the loop a branch on single clumps.
    System.arraycopy(counts, singles, counts, 0, block.cells() - singles);
    sorted.singles = singles;
    sorted.size = block.cells();
  }

  /**
   * Turns abundances of clumps, as [unit * clusters + cluster], into tokens. A clump's first token
   * goes where the clump went, and the rest are shared by their cell's weights, rounded at random.
   */
  void addOtherTokens(
      Block block, float[] rates, float[] composition, RandomStream random, int[] abundance) {
    Arrays.fill(shares, 0, block.units * clusters, 0);
    Arrays.fill(othersOfUnit, 0, block.units, 0);
    for (int cell = 0; cell < block.largerCounts.length; cell++) {
      int others = block.largerCounts[cell] - clumps[cell];
      if (others > 0) {
        double ratio = others / expected[cell];
        int unit = block.unit[block.singles + cell];
        othersOfUnit[unit] += others;
        int row = unit * clusters;
        int share = block.category[block.singles + cell] * stride;
        for (int cluster = 0; cluster < clusters; cluster++) {
          shares[row + cluster] += ratio * composition[share + cluster];
        }
      }
    }

    for (int unit = 0; unit < block.units; unit++) {
      double running = random.nextDouble();
      int given = 0;
      for (int cluster = 0; cluster < clusters; cluster++) {
        running += shares[unit * clusters + cluster] * rates[unit * stride + cluster];
        int upTo =
            cluster == clusters - 1
                ? othersOfUnit[unit]
                : Math.min(othersOfUnit[unit], (int) running);
        abundance[unit * clusters + cluster] += upTo - given;
        given = upTo;
      }
    }
  }
}
