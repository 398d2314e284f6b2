package dev.covlda.internal.hamiltonian;

import static dev.covlda.internal.kernel.DenseGradientKernel.UNITS;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.DenseGradientKernel;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.state.ChainSpec;
import java.util.Arrays;
import java.util.List;

/** Visits every entry of the table, a few units at a time. */
final class DenseCountGradient implements CountGradient {
  private final List<Block> blocks;
  private final int units;
  private final int stride;
  private final ArrayMath math;
  private final DenseGradientKernel kernel;
  private final float[][] groups;
  private final int[] rateRow = new int[UNITS];
  private final float[] totals;
  private final double[] logs;

  DenseCountGradient(List<Block> blocks, ChainSpec spec, ArrayMath math) {
    this.math = math;
    this.blocks = blocks;
    units = blocks.stream().mapToInt(block -> block.units).sum();
    stride = spec.stride();
    kernel = spec.kernels().denseGradientKernel(spec.clusters(), spec.categories());
    groups = new float[(units + UNITS - 1) / UNITS][kernel.groupLength()];
    totals = new float[kernel.groupLength()];
    logs = new double[totals.length];
    for (Block block : blocks) {
      for (int cell = 0; cell < block.cells(); cell++) {
        set(block, cell, block.count(cell));
      }
    }
  }

  private void set(Block block, int cell, int count) {
    int unit = block.firstUnit - blocks.get(0).firstUnit + block.unit[cell];
    groups[unit / UNITS][kernel.place(unit % UNITS, block.category[cell])] = (float) count;
  }

  @Override
  public void recount(List<int[]> largerCounts) {
    for (int index = 0; index < blocks.size(); index++) {
      Block block = blocks.get(index);
      int[] counts = largerCounts.get(index);
      for (int cell = 0; cell < counts.length; cell++) {
        set(block, block.singles + cell, counts[cell]);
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
    kernel.begin(composition);
    double sum = 0;
    for (int group = 0; group < groups.length; group++) {
      for (int unit = 0; unit < UNITS; unit++) {
        rateRow[unit] = Math.min(units - 1, group * UNITS + unit) * stride;
      }
      kernel.accumulate(groups[group], rateRow, rates, rateGradient, totals);
      if (measure) {
        sum += CountGradient.weightedLogs(groups[group], totals, logs, math);
      }
    }
    kernel.finish(compositionGradient);
    return sum;
  }
}
