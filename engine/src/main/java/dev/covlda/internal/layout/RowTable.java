package dev.covlda.internal.layout;

import dev.covlda.Design;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * The design in batches of rows. Units with equal covariates may share a row, since the likelihood
 * needs only their number and their summed abundance.
 *
 * @param rowOfUnit each unit's batch, shifted by {@link RowBatch#ROW_BITS}, plus its row there
 * @param merged whether any units share a row. If none do, each batch is a run of units
 */
public record RowTable(RowBatch[] batches, int[] rowOfUnit, boolean merged)
    implements Serializable {
  static RowTable of(Design design, Terms terms, boolean merge) {
    int[] rowOfUnit = new int[design.units()];
    IntArrayList firstUnits = new IntArrayList();
    Map<DoubleArrayList, Integer> seen = new HashMap<>();
    for (int unit = 0; unit < rowOfUnit.length; unit++) {
      rowOfUnit[unit] =
          merge ? seen.computeIfAbsent(terms.key(design, unit), unseen -> firstUnits.size()) : unit;
      if (rowOfUnit[unit] == firstUnits.size()) {
        firstUnits.add(unit);
      }
    }
    int rows = firstUnits.size();
    double[] sharing = new double[rows];
    Arrays.stream(rowOfUnit).forEach(row -> sharing[row]++);
    int[] place = new int[rows];
    RowBatch[] batches = new RowBatch[(rows + RowBatch.MAX_ROWS - 1) / RowBatch.MAX_ROWS];
    for (int batch = 0; batch < batches.length; batch++) {
      int from = firstRow(batch, batches.length, rows);
      int to = firstRow(batch + 1, batches.length, rows);
      batches[batch] =
          new RowBatch(
              DesignRows.of(design, terms, Arrays.copyOfRange(firstUnits.elements(), from, to)),
              Arrays.copyOfRange(sharing, from, to));
      for (int row = from; row < to; row++) {
        place[row] = (batch << RowBatch.ROW_BITS) + row - from;
      }
    }
    Arrays.setAll(rowOfUnit, unit -> place[rowOfUnit[unit]]);
    return new RowTable(batches, rowOfUnit, rows < rowOfUnit.length);
  }

  /** Batches are of about one length, and all but the last are whole vectors. */
  private static int firstRow(int batch, int batches, int rows) {
    return (int) Math.min(rows, (rows + 7L) / 8 * batch / batches * 8);
  }
}
