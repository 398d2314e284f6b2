package dev.covlda.internal.hamiltonian;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.GradientKernel;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.ChainSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.sampling.ArraySampler;

/** Visits the non-zero cells. */
final class SparseCountGradient implements CountGradient {
  private final ArrayMath math;
  private final GradientKernel kernel;
  private final List<GradientKernel.Cells> batches = new ArrayList<>();

  /** Under clumps, each block's shuffle, with cells counted from the first past the singles. */
  private final List<int[]> orders = new ArrayList<>();

  private final float[] totals = new float[GradientKernel.CAPACITY];
  private final double[] logs = new double[GradientKernel.CAPACITY];

  SparseCountGradient(List<Block> blocks, ChainSpec spec, ArrayMath math) {
    this.math = math;
    kernel = spec.kernels().gradientKernel(spec.clusters());
    for (Block block : blocks) {
      int[] order = addBatches(block, blocks.get(0).firstUnit, spec.stride());
      if (spec.clumped()) {
        orders.add(Arrays.stream(order).map(cell -> cell - block.singles).toArray());
      }
    }
  }

  /** Cuts a block's cells into batches, in a fixed shuffle that parts cells of one unit. */
  private int[] addBatches(Block block, int firstUnit, int stride) {
    int[] order = new int[block.cells()];
    Arrays.setAll(order, cell -> cell);
    ArraySampler.shuffle(new RandomStream().restart(0), order);
    for (int from = 0; from < order.length; from += GradientKernel.CAPACITY) {
      int size = Math.min(GradientKernel.CAPACITY, order.length - from);
      GradientKernel.Cells batch =
          new GradientKernel.Cells(new int[size], new int[size], new float[size]);
      for (int at = 0; at < size; at++) {
        int cell = order[from + at];
        batch.rateRow()[at] = (block.firstUnit - firstUnit + block.unit[cell]) * stride;
        batch.compositionRow()[at] = block.category[cell] * stride;
        batch.count()[at] = (float) block.count(cell);
      }
      batches.add(batch);
    }
    return order;
  }

  @Override
  public void recount(List<int[]> largerCounts) {
    for (int block = 0, batch = 0; block < orders.size(); block++) {
      int[] order = orders.get(block);
      int[] source = largerCounts.get(block);
      for (int from = 0; from < order.length; from += GradientKernel.CAPACITY) {
        float[] counts = batches.get(batch++).count();
        for (int at = 0; at < counts.length; at++) {
          counts[at] = order[from + at] < 0 ? 1 : (float) source[order[from + at]];
        }
      }
    }
  }

  @Override
  public double evaluate(
      float[] rates,
      float[] composition,
      float[] rateGradient,
      float[] compositionGradient,
      boolean measure) {
    Arrays.fill(rateGradient, 0);
    Arrays.fill(compositionGradient, 0);
    double sum = 0;
    for (int index = 0; index < batches.size(); index++) {
      GradientKernel.Cells batch = batches.get(index);
      kernel.accumulate(batch, rates, composition, rateGradient, compositionGradient, totals);
      if (measure) {
        sum += CountGradient.weightedLogs(batch.count(), totals, logs, math);
      }
    }
    return sum;
  }
}
