package dev.covlda.internal.layout;

import dev.covlda.Design;
import java.io.Serializable;
import java.util.List;

/**
 * Some rows of the design, on the sampler's scale.
 *
 * @param firstUnit the unit of the first row, where the rows are a run of units
 * @param columns by term, then by row
 */
public record DesignRows(int firstUnit, double[][] columns, double[] offset)
    implements Serializable {
  static DesignRows of(Design design, Scaling scaling, int[] units) {
    double[][] columns = new double[scaling.terms()][units.length];
    double[] offset = new double[units.length];
    for (int row = 0; row < units.length; row++) {
      offset[row] = scaling.offset(design, units[row]);
      for (int term = 0; term < columns.length; term++) {
        columns[term][row] = scaling.value(design, units[row], term);
      }
    }
    return new DesignRows(units[0], columns, offset);
  }

  /** Returns the rows of neighbouring blocks as one run. */
  public static DesignRows joining(List<Block> blocks) {
    DesignRows first = blocks.get(0).rows;
    int units = blocks.stream().mapToInt(block -> block.units).sum();
    DesignRows all =
        new DesignRows(first.firstUnit, new double[first.terms()][units], new double[units]);
    for (Block block : blocks) {
      int at = block.firstUnit - first.firstUnit;
      System.arraycopy(block.rows.offset, 0, all.offset, at, block.units);
      for (int term = 0; term < first.terms(); term++) {
        System.arraycopy(block.rows.columns[term], 0, all.columns[term], at, block.units);
      }
    }
    return all;
  }

  public int size() {
    return offset.length;
  }

  public int terms() {
    return columns.length;
  }
}
