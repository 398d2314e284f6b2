package dev.covlda.internal.layout;

import java.io.Serializable;

/**
 * Some rows of the design, for the regression.
 *
 * @param unitsInRow how many units share each row
 */
public record RowBatch(DesignRows design, double[] unitsInRow) implements Serializable {
  public static final int ROW_BITS = 9;
  public static final int MAX_ROWS = 1 << ROW_BITS;

  public int rows() {
    return design.size();
  }
}
