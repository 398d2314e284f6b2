package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.kernel.CountingKernel;
import dev.covlda.internal.layout.CellList;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.ChainSpec;

/** Feeds uniforms to a {@link CountingKernel}. */
final class CountingPlacer implements TokenPlacer {
  private static final int MAX_UNIFORMS = 2048;

  private final CountingKernel kernel;
  private final int mostTokens;
  private final int[] abundance;
  private final int[] categoryCounts;
  private final int[] byUnit;
  private final int[] byCategory;
  private final int[] uniform = new int[MAX_UNIFORMS];
  private final int[] uniformEnd = new int[CellKernel.CAPACITY];

  CountingPlacer(ChainSpec spec, CountingKernel kernel, int[] abundance, int[] categoryCounts) {
    this.abundance = abundance;
    this.categoryCounts = categoryCounts;
    byUnit = new int[Shard.MAX_BLOCK_UNITS * spec.stride()];
    byCategory = new int[spec.categories() * spec.stride()];
    this.kernel = kernel;
    // A token costs a little for each row, and a chain of binomials much more for each cluster.
    int rows = spec.stride() / spec.kernels().lanes();
    mostTokens = 1 + 45 * (spec.clusters() - 1) / (1 + rows);
  }

  @Override
  public int mostTokens() {
    return mostTokens;
  }

  @Override
  public void place(CellList list, int from, int cells, RandomStream random) {
    for (int cell = 0; cell < cells; ) {
      int end = drawUniforms(list, from, cell, cells, random);
      kernel.addCrowds(cell, end, uniform, uniformEnd, byUnit, byCategory);
      cell = end;
    }
  }

  @Override
  public void flushUnits(int units) {
    kernel.drain(byUnit, 0, units, abundance);
  }

  @Override
  public void flushCategories(int from, int to) {
    kernel.drain(byCategory, from, to, categoryCounts);
  }

  /** Draws uniforms for as many cells as there is room for, and returns the first one left. */
  private int drawUniforms(CellList list, int from, int first, int cells, RandomStream random) {
    int end = first;
    int length = 0;
    for (; end < cells && length + list.count(from + end) <= MAX_UNIFORMS; end++) {
      length += (list.count(from + end) + 1) & -2;
      uniformEnd[end] = length;
    }
    random.uniforms().fill(uniform, length);
    for (int cell = first; cell < end; cell++) {
      uniform[uniformEnd[cell] - 1] |= (list.count(from + cell) & 1) * CountingKernel.NO_TOKEN;
    }
    return end;
  }
}
