package dev.covlda.internal.sampler;

import dev.covlda.Design;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The design of a run of units, for the regression. Units with equal covariates share a row, since
 * the likelihood needs only their number and their summed abundance.
 */
final class Panel implements Serializable {
  private static final long serialVersionUID = 1L;

  static final int MAX_UNITS = 512;

  final int firstUnit;
  final int[] rowOfUnit;
  final double[][] columns;
  final double[] offset;
  final double[] unitsInRow;

  Panel(Design design, Scaling scaling, int firstUnit, int endUnit) {
    this.firstUnit = firstUnit;
    int terms = scaling.terms();
    rowOfUnit = new int[endUnit - firstUnit];
    Map<DoubleArrayList, Integer> rows = new LinkedHashMap<>();
    for (int unit = firstUnit; unit < endUnit; unit++) {
      DoubleArrayList values = new DoubleArrayList(terms + 1);
      for (int term = 0; term < terms; term++) {
        values.add(scaling.value(design, unit, term));
      }
      values.add(scaling.offset(design, unit));
      rowOfUnit[unit - firstUnit] = rows.computeIfAbsent(values, unseen -> rows.size());
    }
    columns = new double[terms][rows.size()];
    offset = new double[rows.size()];
    unitsInRow = new double[rows.size()];
    for (Map.Entry<DoubleArrayList, Integer> row : rows.entrySet()) {
      for (int term = 0; term < terms; term++) {
        columns[term][row.getValue()] = row.getKey().getDouble(term);
      }
      offset[row.getValue()] = row.getKey().getDouble(terms);
    }
    for (int row : rowOfUnit) {
      unitsInRow[row]++;
    }
  }

  int rows() {
    return offset.length;
  }
}
