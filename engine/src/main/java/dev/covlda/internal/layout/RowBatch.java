package dev.covlda.internal.layout;

import dev.covlda.Design;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Some rows of the design, for the regression. Units with equal covariates may share a row, since
 * the likelihood needs only their number and their summed abundance.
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

  private static List<IntArrayList> unitsOfDistinctRows(Design design) {
    Map<DoubleArrayList, IntArrayList> unitsByRow = new LinkedHashMap<>();
    int terms = design.terms().size();
    for (int unit = 0; unit < design.units(); unit++) {
      DoubleArrayList values = new DoubleArrayList(terms + 1);
      for (int term = 0; term < terms; term++) {
        values.add(design.value(unit, term));
      }
      values.add(design.offset(unit));
      unitsByRow.computeIfAbsent(values, unseen -> new IntArrayList(1)).add(unit);
    }
    return new ArrayList<>(unitsByRow.values());
  }

  /** Cuts a design into batches. Unless its rows are merged, each batch is a run of units. */
  static RowBatch[] cut(Design design, Scaling scaling, boolean merge) {
    List<IntArrayList> rows =
        merge
            ? unitsOfDistinctRows(design)
            : IntStream.range(0, design.units()).mapToObj(IntArrayList::of).toList();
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
