package dev.covlda.io.internal.input.counts;

import dev.covlda.Counts;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import java.util.Arrays;
import java.util.List;

/**
 * Compressed sparse rows, changed in place or one array at a time, so that a table never needs more
 * than half its size again.
 */
public final class SparseRows {
  private final Source source;
  private int columns;
  int[] first;
  int[] column;
  int[] count;

  public SparseRows(Source source, int columns, int[] first, int[] column, int[] count) {
    this.source = source;
    this.columns = columns;
    this.first = first;
    this.column = column;
    this.count = count;
  }

  public int rows() {
    return first.length - 1;
  }

  public int columns() {
    return columns;
  }

  public int cells() {
    return first[rows()];
  }

  public long[] rowTotals() {
    long[] totals = new long[rows()];
    for (int row = 0; row < totals.length; row++) {
      for (int cell = first[row]; cell < first[row + 1]; cell++) {
        totals[row] += count[cell];
      }
    }
    return totals;
  }

  /** Returns each column's sum. */
  public long[] columnTotals() {
    long[] totals = new long[columns];
    for (int cell = 0; cell < cells(); cell++) {
      totals[column[cell]] += count[cell];
    }
    return totals;
  }

  /** Returns the number of cells in each column. */
  public int[] columnSizes() {
    int[] sizes = new int[columns];
    for (int cell = 0; cell < cells(); cell++) {
      sizes[column[cell]]++;
    }
    return sizes;
  }

  /** Receives a cell that is not zero. */
  public interface CellAction {
    void accept(int row, int column, int count);
  }

  /** Visits the cells, row by row. */
  public void forEach(CellAction action) {
    for (int row = 0; row < rows(); row++) {
      for (int cell = first[row]; cell < first[row + 1]; cell++) {
        action.accept(row, column[cell], count[cell]);
      }
    }
  }

  /** Sorts each row by column, and sums repeated cells. */
  public void sortRows() {
    long[] packed = new long[0];
    int kept = 0;
    for (int row = 0; row < rows(); row++) {
      int from = first[row];
      int size = first[row + 1] - from;
      first[row] = kept;
      packed = size > packed.length ? new long[size] : packed;
      for (int i = 0; i < size; i++) {
        packed[i] = (long) column[from + i] << Integer.SIZE | count[from + i];
      }
      Arrays.sort(packed, 0, size);
      for (int i = 0; i < size; i++) {
        int next = (int) (packed[i] >>> Integer.SIZE);
        if (i > 0 && next == column[kept - 1]) {
          count[kept - 1] += (int) packed[i];
          if (count[kept - 1] < 0) {
            throw Limits.exceeded(Integer.MAX_VALUE, source.toString(), "tokens in one cell");
          }
        } else {
          column[kept] = next;
          count[kept++] = (int) packed[i];
        }
      }
    }
    first[rows()] = kept;
  }

  /** Keeps the given columns, in that order. A column of -1 is a new, empty one. */
  public void selectColumns(int[] chosen) {
    int[] place = new int[columns];
    Arrays.fill(place, -1);
    for (int i = 0; i < chosen.length; i++) {
      if (chosen[i] >= 0) {
        place[chosen[i]] = i;
      }
    }
    int kept = 0;
    for (int row = 0; row < rows(); row++) {
      int from = first[row];
      first[row] = kept;
      for (int cell = from; cell < first[row + 1]; cell++) {
        if (place[column[cell]] >= 0) {
          column[kept] = place[column[cell]];
          count[kept++] = count[cell];
        }
      }
    }
    first[rows()] = kept;
    columns = chosen.length;
    sortRows();
  }

  /** Adds empty columns. */
  void widen(int width) {
    columns = Math.max(columns, width);
  }

  /** Keeps the given rows, in that order. A row of -1 is a new, empty one. */
  public void selectRows(int[] chosen) {
    int[] starts = new int[chosen.length + 1];
    for (int i = 0; i < chosen.length; i++) {
      starts[i + 1] = starts[i] + (chosen[i] < 0 ? 0 : first[chosen[i] + 1] - first[chosen[i]]);
    }
    column = gather(column, chosen, starts);
    count = gather(count, chosen, starts);
    first = starts;
  }

  private int[] gather(int[] values, int[] chosen, int[] starts) {
    int[] gathered = new int[starts[chosen.length]];
    for (int i = 0; i < chosen.length; i++) {
      if (chosen[i] >= 0) {
        System.arraycopy(values, first[chosen[i]], gathered, starts[i], starts[i + 1] - starts[i]);
      }
    }
    return gathered;
  }

  public void transpose() {
    int[] starts = new int[columns + 1];
    System.arraycopy(columnSizes(), 0, starts, 1, columns);
    for (int i = 0; i < columns; i++) {
      starts[i + 1] += starts[i];
    }
    count = scatter(starts, true);
    column = scatter(starts, false);
    columns = rows();
    first = starts;
  }

  /** Returns each cell's count, or else its row, in the order of the columns. */
  private int[] scatter(int[] starts, boolean counts) {
    int[] next = starts.clone();
    int[] moved = new int[cells()];
    for (int row = 0; row < rows(); row++) {
      for (int cell = first[row]; cell < first[row + 1]; cell++) {
        moved[next[column[cell]]++] = counts ? count[cell] : row;
      }
    }
    return moved;
  }

  /** Hands the arrays over, with rows as units. */
  public Counts toCounts(List<String> unitNames, List<String> categoryNames) {
    requireIntTotals(rowTotals(), unitNames, "unit");
    requireIntTotals(columnTotals(), categoryNames, "category");
    return Counts.wrapSparse(columns, first, column, count).withNames(unitNames, categoryNames);
  }

  private void requireIntTotals(long[] totals, List<String> names, String what) {
    for (int i = 0; i < totals.length; i++) {
      if (totals[i] > Integer.MAX_VALUE) {
        throw Limits.exceeded(
            Integer.MAX_VALUE,
            source.toString(),
            "tokens in the " + what + " " + Names.quote(names.get(i)));
      }
    }
  }
}
