package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.kernel.CountingKernel;
import dev.covlda.internal.layout.CellList;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.ChainSpec;

/** Feeds uniforms to a {@link CountingKernel}. */
final class CountingPlacer implements TokenPlacer {
  private static final int MAX_UNIFORMS = 2048;

  private final CountingKernel kernel;
  private final int mostTokens;
  private final float[] singleUniform = new float[CellKernel.CAPACITY];
  private final int[] uniform = new int[MAX_UNIFORMS];
  private final int[] uniformEnd = new int[CellKernel.CAPACITY];

  CountingPlacer(ChainSpec spec) {
    kernel = spec.kernels().countingKernel(spec.clusters());
    // A token costs a little for each row, and a chain of binomials much more for each cluster.
    int rows = spec.stride() / spec.kernels().lanes();
    mostTokens = 1 + 45 * (spec.clusters() - 1) / (1 + rows);
  }

  @Override
  public CellKernel kernel() {
    return kernel;
  }

  @Override
  public int mostTokens() {
    return mostTokens;
  }

  @Override
  public void place(
      CellList list, int from, int cells, RandomStream random, int[] byUnit, int[] byCategory) {
    int cell = Math.max(0, Math.min(cells, list.singles - from));
    if (cell > 0) {
      random.uniforms().fill(singleUniform, cell);
      kernel.addSingles(cell, singleUniform, byUnit, byCategory);
    }
    while (cell < cells) {
      int end = drawUniforms(list, from, cell, cells, random);
      kernel.addCrowds(cell, end, uniform, uniformEnd, byUnit, byCategory);
      cell = end;
    }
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
