package dev.covlda.internal.layout;

import dev.covlda.Design;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Some rows of the design, for the regression. Units with equal covariates share a row, since the
 * likelihood needs only their number and their summed abundance.
 */
public final class RowBatch implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final int MAX_ROWS = 512;

  /** The units, row by row. */
  public final int[] units;

  /** Where each row's units end. */
  public final int[] rowEnd;

  public final double[] unitsInRow;
  public final DesignRows design;

  private RowBatch(List<IntArrayList> rows, Design design, Scaling scaling) {
    rowEnd = new int[rows.size()];
    unitsInRow = new double[rows.size()];

    IntArrayList members = new IntArrayList();
    for (int row = 0; row < rows.size(); row++) {
      members.addAll(rows.get(row));
      rowEnd[row] = members.size();
      unitsInRow[row] = rows.get(row).size();
    }
    units = members.toIntArray();
    this.design =
        DesignRows.of(design, scaling, rows.stream().mapToInt(row -> row.getInt(0)).toArray());
  }

  /** Cuts a design's distinct rows into batches. */
  static RowBatch[] cut(Design design, Scaling scaling) {
    Map<DoubleArrayList, IntArrayList> unitsByRow = new LinkedHashMap<>();
    for (int unit = 0; unit < design.units(); unit++) {
      DoubleArrayList values = new DoubleArrayList(scaling.terms() + 1);
      for (int term = 0; term < scaling.terms(); term++) {
        values.add(design.value(unit, term));
      }
      values.add(design.offset(unit));
      unitsByRow.computeIfAbsent(values, unseen -> new IntArrayList(1)).add(unit);
    }
    List<IntArrayList> rows = new ArrayList<>(unitsByRow.values());
    RowBatch[] batches = new RowBatch[(rows.size() + MAX_ROWS - 1) / MAX_ROWS];
    for (int batch = 0; batch < batches.length; batch++) {
      int from = (int) ((long) batch * rows.size() / batches.length);
      int to = (int) ((batch + 1L) * rows.size() / batches.length);
      batches[batch] = new RowBatch(rows.subList(from, to), design, scaling);
    }
    return batches;
  }

  public int rows() {
    return design.size();
  }
}
