package dev.covlda.internal.sampler;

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
final class Panel implements Serializable {
  private static final long serialVersionUID = 1L;

  static final int MAX_ROWS = 512;

  /** The units, row by row. */
  final int[] units;

  /** Where each row's units end. */
  final int[] rowEnd;

  final double[] unitsInRow;
  final double[][] columns;
  final double[] offset;

  private Panel(List<IntArrayList> rows, Design design, Scaling scaling) {
    rowEnd = new int[rows.size()];
    unitsInRow = new double[rows.size()];
    columns = new double[scaling.terms()][rows.size()];
    offset = new double[rows.size()];
    IntArrayList members = new IntArrayList();
    for (int row = 0; row < rows.size(); row++) {
      members.addAll(rows.get(row));
      rowEnd[row] = members.size();
      unitsInRow[row] = rows.get(row).size();
      int unit = rows.get(row).getInt(0);
      offset[row] = scaling.offset(design, unit);
      for (int term = 0; term < columns.length; term++) {
        columns[term][row] = scaling.value(design, unit, term);
      }
    }
    units = members.toIntArray();
  }

  /** Cuts a design's distinct rows into panels. */
  static Panel[] cut(Design design, Scaling scaling) {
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
    Panel[] panels = new Panel[(rows.size() + MAX_ROWS - 1) / MAX_ROWS];
    for (int panel = 0; panel < panels.length; panel++) {
      int from = (int) ((long) panel * rows.size() / panels.length);
      int to = (int) ((panel + 1L) * rows.size() / panels.length);
      panels[panel] = new Panel(rows.subList(from, to), design, scaling);
    }
    return panels;
  }

  int rows() {
    return offset.length;
  }
}
