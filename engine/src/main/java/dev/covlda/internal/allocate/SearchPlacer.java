package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.CellKernel;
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
  private final SearchKernel kernel;
  private final int[] tokenCell = new int[SearchKernel.MAX_TOKENS + 2];
  private final float[] uniform = new float[SearchKernel.MAX_TOKENS];

  SearchPlacer(ChainSpec spec) {
    clusters = spec.clusters();
    kernel = spec.kernels().searchKernel(clusters);
  }

  @Override
  public CellKernel kernel() {
    return kernel;
  }

  @Override
  public int mostTokens() {
    return Math.min(SearchKernel.MAX_TOKENS, 2 + 3 * clusters / 2);
  }

  @Override
  public void place(
      CellList list, int from, int cells, RandomStream random, int[] byUnit, int[] byCategory) {
    if (from + cells <= list.singles) {
      random.uniforms().fill(uniform, cells);
      kernel.addTokens(EACH_CELL_ONCE, uniform, cells, byUnit, byCategory);
      return;
    }
    for (int cell = 0; cell < cells; ) {
      int tokens = 0;
      for (; cell < cells && tokens + list.count(from + cell) <= SearchKernel.MAX_TOKENS; cell++) {
        tokens = listTokens(cell, tokens, list.count(from + cell));
      }
      random.uniforms().fill(uniform, tokens);
      kernel.addTokens(tokenCell, uniform, tokens, byUnit, byCategory);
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
