package dev.covlda.internal.hamiltonian;

import dev.covlda.internal.layout.Block;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sum of w log(total weight) in double precision. A float's rounding, times a count of
 * millions, would leave noise of about 1 in the energy, and the Metropolis test would then refuse
 * even the shortest step. The gradient needs no such care.
 */
record DeepCells(List<Block> blocks, List<int[]> largerCounts) {
  /** Where the root of the summed squares of the counts passes this, that noise passes 0.02. */
  private static final double DEEP = 3e5;

  /** Returns null unless some blocks need it. */
  static @Nullable DeepCells ifNeeded(List<Block> blocks, List<int[]> largerCounts) {
    double squares = 0;
    for (Block block : blocks) {
      for (int cell = block.singles; cell < block.cells(); cell++) {
        squares += (double) block.count(cell) * block.count(cell);
      }
    }
    return squares > DEEP * DEEP ? new DeepCells(blocks, largerCounts) : null;
  }

  /** Takes [cluster][unit], counted from the first block's, and [cluster][category]. */
  double logLikelihood(double[][] rates, double[][] composition) {
    double sum = 0;
    for (int index = 0; index < blocks.size(); index++) {
      Block block = blocks.get(index);
      int first = block.firstUnit - blocks.get(0).firstUnit;
      for (int cell = 0; cell < block.cells(); cell++) {
        double total = Double.MIN_NORMAL;
        for (int cluster = 0; cluster < rates.length; cluster++) {
          total +=
              rates[cluster][first + block.unit[cell]] * composition[cluster][block.category[cell]];
        }
        int count = cell < block.singles ? 1 : largerCounts.get(index)[cell - block.singles];
        sum += count * StrictMath.log(total);
      }
    }
    return sum;
  }
}
