package dev.covlda.internal.allocate;

import dev.covlda.internal.layout.Block;
import dev.covlda.internal.math.Ranking;
import java.util.Arrays;
import java.util.List;

/**
 * Some blocks, laid out for {@link PublishedSweep}. Each unit has a lane, and wave j holds every
 * unit's j-th largest cell. Larger units come first, so that few lanes of a wave lie idle.
 */
final class PublishedLanes {
  /**
   * One cell of each of the first lanes; a count of 0 stands for none.
   *
   * @param tokens the chain's state, n[l,s,k], as [cluster][lane]
   */
  record Wave(int[] category, float[] count, float[][] tokens) {
    /** Returns the lanes up to the last of {@code lanes} whose cell holds more than some tokens. */
    int lanesOver(int least, int lanes) {
      int end = lanes;
      while (end > 0 && count[end - 1] <= least) {
        end--;
      }
      return end;
    }
  }

  final List<Block> blocks;
  final int firstUnit;

  /** Each unit's lane, with units counted from {@link #firstUnit}. */
  final int[] lane;

  final Wave[] waves;

  PublishedLanes(List<Block> blocks, int clusters) {
    this.blocks = blocks;
    firstUnit = blocks.get(0).firstUnit;
    lane = new int[blocks.stream().mapToInt(block -> block.units).sum()];
    double[] totals = new double[lane.length];
    int[] cells = new int[lane.length];
    for (Block block : blocks) {
      for (int cell = 0; cell < block.cells(); cell++) {
        totals[unit(block, cell)] += block.count(cell);
        cells[unit(block, cell)]++;
      }
    }
    int[] order = Ranking.decreasing(totals);
    int[] widths = new int[Arrays.stream(cells).max().orElseThrow()];
    for (int place = 0; place < order.length; place++) {
      lane[order[place]] = place;
      Arrays.fill(widths, 0, cells[order[place]], place + 1);
    }
    waves =
        Arrays.stream(widths)
            .mapToObj(
                width -> new Wave(new int[width], new float[width], new float[clusters][width]))
            .toArray(Wave[]::new);
    for (Block block : blocks) {
      for (int cell = 0; cell < block.cells(); cell++) {
        int unit = unit(block, cell);
        Wave wave = waves[--cells[unit]];
        wave.category()[lane[unit]] = block.category[cell];
        wave.count()[lane[unit]] = (float) block.count(cell);
      }
    }
  }

  private int unit(Block block, int cell) {
    return block.firstUnit - firstUnit + block.unit[cell];
  }
}
