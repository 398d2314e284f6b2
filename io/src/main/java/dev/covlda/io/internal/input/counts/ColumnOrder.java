package dev.covlda.io.internal.input.counts;

import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Recovers the order of the columns from which a long table was made.
 *
 * <p>Its zeros are left out, so first appearance is not that order, and a seeded fit would differ
 * from the wide table's. But each row lists its columns in order, and the rows can be merged: a
 * column comes next once it is at the head of every row that has it.
 */
public final class ColumnOrder {
  private final SparseRows cells;
  private final int[] head;
  private final int[] notAtHead;
  private final int[] firstWaiting;
  private final int[] nextWaiting;
  private final IntHeapPriorityQueue ready = new IntHeapPriorityQueue();

  private ColumnOrder(SparseRows cells) {
    this.cells = cells;
    head = cells.first.clone();
    notAtHead = cells.columnSizes();
    firstWaiting = new int[cells.columns()];
    Arrays.fill(firstWaiting, -1);
    nextWaiting = new int[cells.rows()];
  }

  /** Returns an order that agrees with every row, or the present one if there is none. */
  public static int[] of(SparseRows cells) {
    return new ColumnOrder(cells).merge();
  }

  private int[] merge() {
    IntStream.range(0, cells.columns()).filter(c -> notAtHead[c] == 0).forEach(ready::enqueue);
    for (int row = 0; row < cells.rows(); row++) {
      waitAtHead(row);
    }
    int[] order = new int[cells.columns()];
    for (int place = 0; place < order.length; place++) {
      if (ready.isEmpty()) {
        return IntStream.range(0, order.length).toArray();
      }
      order[place] = ready.dequeueInt();
      int row = firstWaiting[order[place]];
      while (row >= 0) {
        int next = nextWaiting[row];
        head[row]++;
        waitAtHead(row);
        row = next;
      }
    }
    return order;
  }

  private void waitAtHead(int row) {
    if (head[row] < cells.first[row + 1]) {
      int column = cells.column[head[row]];
      nextWaiting[row] = firstWaiting[column];
      firstWaiting[column] = row;
      if (--notAtHead[column] == 0) {
        ready.enqueue(column);
      }
    }
  }
}
