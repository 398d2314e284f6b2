package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.kernel.CountingKernel;
import dev.covlda.internal.kernel.SearchKernel;
import dev.covlda.internal.layout.CellList;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.ChainSpec;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Draws each token's cluster, then counts it. */
final class SearchPlacer implements TokenPlacer {
  private static final int[] EACH_CELL_ONCE = IntStream.range(0, CellKernel.CAPACITY).toArray();

  private final int clusters;
  private final int mostTokens;
  private final SearchKernel kernel;
  private final int[] abundance;
  private final int[] categoryCounts;
  private final int[] unitEntry = new int[SearchKernel.MAX_TOKENS];
  private final int[] chosen = new int[SearchKernel.MAX_TOKENS];
  private final int[] tokenCell = new int[SearchKernel.MAX_TOKENS + 2];
  private final float[] uniform = new float[SearchKernel.MAX_TOKENS];

  SearchPlacer(ChainSpec spec, SearchKernel kernel, int[] abundance, int[] categoryCounts) {
    this.abundance = abundance;
    this.categoryCounts = categoryCounts;
    int rows = spec.stride() / spec.kernels().lanes();
    mostTokens =
        kernel instanceof CountingKernel
            ? (rows + 1) / 2
            : Math.min(SearchKernel.MAX_TOKENS, 2 + 3 * spec.clusters() / 2);
    clusters = spec.clusters();
    this.kernel = kernel;
  }

  @Override
  public int mostTokens() {
    return mostTokens;
  }

  @Override
  public void place(CellList list, int from, int cells, RandomStream random) {
    if (from + cells <= list.singles) {
      addTokens(list, from, EACH_CELL_ONCE, cells, random);
      return;
    }
    for (int cell = 0; cell < cells; ) {
      int tokens = 0;
      for (; cell < cells && tokens + list.count(from + cell) <= SearchKernel.MAX_TOKENS; cell++) {
        tokens = listTokens(cell, tokens, list.count(from + cell));
      }
      addTokens(list, from, tokenCell, tokens, random);
    }
  }

  private void addTokens(CellList list, int from, int[] cell, int tokens, RandomStream random) {
    random.uniforms().fill(uniform, tokens);
    kernel.choose(cell, uniform, tokens, chosen);
    count(list.unit, list.category, from, cell, tokens);
  }

  private void count(char[] unit, int[] category, int from, int[] cell, int tokens) {
    int width = clusters;
    int[] entry = chosen;
    int[] other = unitEntry;
    for (int token = 0; token < tokens; token++) {
      int at = from + cell[token];
      other[token] = unit[at] * width + entry[token];
      entry[token] += category[at] * width;
    }
    increment(abundance, other, tokens);
    increment(categoryCounts, entry, tokens);
  }

  /** A pass of its own: an increment at an address not yet known holds up the loads after it. */
  private static void increment(int[] table, int[] entries, int length) {
    for (int at = 0; at < length; at++) {
      table[entries[at]]++;
    }
  }

  /** Most cells have a few tokens, and writing too many costs less than setting up a loop. */
  private int listTokens(int cell, int first, int count) {
    tokenCell[first] = cell;
    tokenCell[first + 1] = cell;
    tokenCell[first + 2] = cell;
    if (count > 3) {
      Arrays.fill(tokenCell, first, first + count, cell);
    }
    return first + count;
  }
}
