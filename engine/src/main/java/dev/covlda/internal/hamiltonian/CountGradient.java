package dev.covlda.internal.hamiltonian;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.state.ChainSpec;
import java.util.List;

/** The sum of w log(total weight) over some blocks' cells, and its gradient. For one thread. */
public interface CountGradient {
  /** Takes the faster way for these blocks. Units are counted from the first block's. */
  static CountGradient of(List<Block> blocks, ChainSpec spec, ArrayMath math) {
    long units = blocks.stream().mapToLong(block -> block.units).sum();
    long cells = blocks.stream().mapToLong(Block::cells).sum();
    return spec.kernels().denseGradientPays(units, spec.categories(), cells)
        ? new DenseCountGradient(blocks, spec, math)
        : new SparseCountGradient(blocks, spec, math);
  }

  /** Takes other counts for the cells of more than one token, as [block][cell past the singles]. */
  void recount(List<int[]> largerCounts);

  /** Writes both gradients, and returns the sum if {@code measure}, else 0. */
  double evaluate(
      float[] rates,
      float[] composition,
      float[] rateGradient,
      float[] compositionGradient,
      boolean measure);

  /** Returns the sum of count times log total. The scratch space is as long as the counts. */
  static double weightedLogs(float[] counts, float[] totals, double[] scratch, ArrayMath math) {
    for (int at = 0; at < counts.length; at++) {
      scratch[at] = totals[at];
    }
    math.log(scratch, scratch, counts.length);
    double sum = 0;
    for (int at = 0; at < counts.length; at++) {
      sum += counts[at] * scratch[at];
    }
    return sum;
  }
}
