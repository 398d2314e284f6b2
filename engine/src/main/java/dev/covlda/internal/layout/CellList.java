package dev.covlda.internal.layout;

import java.io.Serializable;

/**
 * The non-zero cells of some units, sorted by count, so that loops over a cell's tokens are
 * predictable and the many single tokens need no loop at all.
 */
public class CellList implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Each cell's unit, counted from the first. */
  public final char[] unit;

  public final int[] category;

  /** How many cells, all at the front, hold one token. */
  public int singles;

  /** The counts of the cells after those. */
  public int[] largerCounts = {};

  public int size;

  /** Counts from this up come last, in any order. */
  private final int mostSorted;

  public CellList(int capacity, int mostSorted) {
    this.mostSorted = mostSorted;
    unit = new char[capacity];
    category = new int[capacity];
    size = capacity;
  }

  /** Returns whether the cells in a range all hold the same count. */
  public final boolean equalCounts(int from, int to) {
    return count(from) == count(to - 1) && count(from) < mostSorted;
  }

  /** Returns how many cells, all at the front, hold at most a small, positive number of tokens. */
  public final int cellsUpTo(int tokens) {
    int low = singles;
    for (int high = size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (count(middle) <= tokens) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public final int cells() {
    return size;
  }

  public final int count(int cell) {
    return cell < singles ? 1 : largerCounts[cell - singles];
  }
}
