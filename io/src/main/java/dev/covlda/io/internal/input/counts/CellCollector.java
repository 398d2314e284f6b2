package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.source.Source;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Collects cells in any order: 8 bytes for each while their rows ascend, and 12 once they do not.
 */
public final class CellCollector {
  private final Source source;
  private final IntChunks columns = new IntChunks();
  private final IntChunks counts = new IntChunks();
  private final IntArrayList rowSizes = new IntArrayList();
  private @Nullable IntChunks rows;
  private int lastRow = -1;
  private int lastColumn = -1;
  private long lastCount;
  private long tokens;

  public CellCollector(Source source) {
    this.source = source;
  }

  public void add(int row, int column, int count) {
    if (count == 0) {
      return;
    }
    tokens += count;
    if (tokens > Limits.TOKENS || counts.size() == Limits.CELLS) {
      Limits.require(tokens, Limits.TOKENS, source.toString(), "tokens");
      throw Limits.exceeded(Limits.CELLS, source.toString(), "non-zero cells");
    }
    if (row == lastRow && column == lastColumn && lastCount + count <= Integer.MAX_VALUE) {
      lastCount += count;
      counts.addToLast(count);
      return;
    }
    if (row < lastRow && rows == null) {
      rows = rowsSoFar();
    }
    if (rows != null) {
      rows.add(row);
    }
    while (row >= rowSizes.size()) {
      rowSizes.add(0);
    }
    rowSizes.elements()[row]++;
    columns.add(column);
    counts.add(count);
    lastRow = row;
    lastColumn = column;
    lastCount = count;
  }

  private IntChunks rowsSoFar() {
    IntChunks listed = new IntChunks();
    for (int row = 0; row < rowSizes.size(); row++) {
      for (int cell = 0; cell < rowSizes.getInt(row); cell++) {
        listed.add(row);
      }
    }
    return listed;
  }

  /** Returns the cells by row, each row in the order in which they came. */
  public SparseRows grouped(int rowCount, int columnCount) {
    int[] first = new int[rowCount + 1];
    for (int row = 0; row < rowCount; row++) {
      first[row + 1] = first[row] + (row < rowSizes.size() ? rowSizes.getInt(row) : 0);
    }
    int[] column = rows == null ? columns.drain() : columns.drainGrouped(rows, first);
    int[] count = rows == null ? counts.drain() : counts.drainGrouped(rows, first);
    rows = null;
    return new SparseRows(source, columnCount, first, column, count);
  }

  /** Returns the cells in order, with repeated ones summed. */
  public SparseRows sorted(int rowCount, int columnCount) {
    SparseRows cells = grouped(rowCount, columnCount);
    cells.sortRows();
    return cells;
  }
}
