package dev.covlda.internal.sampler;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.math.RandomStream;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One thread's blocked kernel: splits each cell's count among the clusters. */
final class CellAllocator {
  private static final int[] EACH_CELL_ONCE = IntStream.range(0, CellKernel.MAX_TOKENS).toArray();

  /** The last block's abundances, as [unit * clusters + cluster]. */
  final int[] abundance;

  private final int clusters;
  private final int stride;

  private final int mostTokenDraws;

  private final CellKernel kernel;
  private final ArrayMath math;
  private final double[] totals;
  private final CellSplitter splitter;
  private final int[] tokenCell = new int[CellKernel.MAX_TOKENS];
  private final int[] tokenCluster = new int[CellKernel.MAX_TOKENS];
  private final int[] unitEntry = new int[CellKernel.MAX_TOKENS];
  private final float[] uniform = new float[CellKernel.MAX_TOKENS];

  CellAllocator(ChainSpec spec, ArrayMath math) {
    this.math = math;
    clusters = spec.clusters();
    stride = spec.stride();

    kernel = spec.kernels().cellKernel(clusters);
    abundance = new int[Shard.MAX_BLOCK_UNITS * clusters];
    totals = new double[kernel.capacity()];
    splitter = new CellSplitter(spec, kernel);
    mostTokenDraws = kernel.mostDrawn();
  }

  /**
   * Fills {@link #abundance} and adds to the category counts.
   *
   * @return the sum of w log(total weight) if {@code score}, else 0
   */
  double allocate(
      Block block,
      float[] rates,
      float[] composition,
      RandomStream random,
      int[] categoryCounts,
      boolean score) {
    Arrays.fill(abundance, 0, block.units * clusters, 0);
    double sum = 0;
    for (int from = 0; from < block.cells(); from += kernel.capacity()) {
      int cells = Math.min(kernel.capacity(), block.cells() - from);
      if (score || block.count(from) <= mostTokenDraws) {
        kernel.weigh(rates, composition, block.unit, block.category, from, cells, totals);
      }
      if (from + cells <= block.singles) {
        drawTokens(block, from, EACH_CELL_ONCE, cells, random, categoryCounts);
      } else {
        int done = drawSmallCells(block, from, cells, random, categoryCounts);
        for (int cell = from + done; cell < from + cells; cell++) {
          split(block, cell, rates, composition, random, categoryCounts);
        }
      }
      if (score) {
        sum += score(block, from, cells);
      }
    }
    return sum;
  }

  /** Returns the sum of w log(total weight), without drawing. */
  double score(Block block, float[] rates, float[] composition) {
    double sum = 0;
    for (int from = 0; from < block.cells(); from += kernel.capacity()) {
      int cells = Math.min(kernel.capacity(), block.cells() - from);
      kernel.weigh(rates, composition, block.unit, block.category, from, cells, totals);
      sum += score(block, from, cells);
    }
    return sum;
  }

  private double score(Block block, int from, int cells) {
    int terms = cells;
    if (block.equalCounts(from, from + cells)) {
      // Equal counts share a logarithm. Eight totals multiply without leaving a double's range.
      for (int round = 0; round < 3 && terms % 2 == 0; round++) {
        terms /= 2;
        for (int at = 0; at < terms; at++) {
          totals[at] *= totals[at + terms];
        }
      }
    }
    math.log(totals, totals, terms);
    double sum = 0;
    for (int at = 0; at < terms; at++) {
      sum += block.count(from + at) * totals[at];
    }
    return sum;
  }

  /** Draws token by token until the counts grow too large, and returns the cells done. */
  private int drawSmallCells(
      Block block, int from, int cells, RandomStream random, int[] categoryCounts) {
    int tokens = 0;
    int cell = 0;
    for (; cell < cells && block.count(from + cell) <= mostTokenDraws; cell++) {
      int count = block.count(from + cell);
      if (tokens + count > CellKernel.MAX_TOKENS) {
        drawTokens(block, from, tokenCell, tokens, random, categoryCounts);
        tokens = 0;
      }
      Arrays.fill(tokenCell, tokens, tokens + count, cell);
      tokens += count;
    }
    drawTokens(block, from, tokenCell, tokens, random, categoryCounts);
    return cell;
  }

  private void drawTokens(
      Block block,
      int from,
      int[] cellOfToken,
      int tokens,
      RandomStream random,
      int[] categoryCounts) {
    random.fillUniform(uniform, tokens);
    kernel.draw(cellOfToken, uniform, tokens, tokenCluster);
    countTokens(block, from, cellOfToken, tokens, categoryCounts);
  }

  /**
   * Finds all places first: an increment at an address not yet known holds up the loads after it.
   */
  private void countTokens(
      Block block, int from, int[] cellOfToken, int tokens, int[] categoryCounts) {
    char[] unit = block.unit;
    int[] category = block.category;
    for (int token = 0; token < tokens; token++) {
      int cell = from + cellOfToken[token];
      int cluster = tokenCluster[token];
      unitEntry[token] = unit[cell] * clusters + cluster;
      tokenCluster[token] = category[cell] * clusters + cluster;
    }
    increment(abundance, unitEntry, tokens);
    increment(categoryCounts, tokenCluster, tokens);
  }

  private static void increment(int[] counts, int[] entries, int length) {
    for (int at = 0; at < length; at++) {
      counts[entries[at]]++;
    }
  }

  private void split(
      Block block,
      int cell,
      float[] rates,
      float[] composition,
      RandomStream random,
      int[] categoryCounts) {
    int unit = block.unit[cell];
    int category = block.category[cell];
    splitter.split(block.count(cell), rates, unit * stride, composition, category * stride, random);
    int[] upTo = splitter.upTo;
    int before = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      int tokens = upTo[cluster] - before;
      abundance[unit * clusters + cluster] += tokens;
      categoryCounts[category * clusters + cluster] += tokens;
      before += tokens;
    }
  }
}
