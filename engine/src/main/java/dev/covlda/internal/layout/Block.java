package dev.covlda.internal.layout;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.math.LogFactorial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A fixed run of units that shares one random stream. Its cells are sorted by count, so that loops
 * over a cell's tokens are predictable and the many single tokens need no loop at all; then by
 * category, so that compositions and their counts are visited in order.
 */
public final class Block implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int UNIT_BITS = Integer.numberOfTrailingZeros(Shard.MAX_BLOCK_UNITS);
  private static final int COUNT_SHIFT = UNIT_BITS + 31;

  /** Counts from this up do not fit the sort key, and come last in any order. */
  private static final int MOST_SORTED = 1 << (Long.SIZE - 2 - COUNT_SHIFT);

  public final int firstUnit;
  public final int units;

  /** Each cell's unit, counted from {@link #firstUnit}. */
  public final char[] unit;

  public final int[] category;

  /** How many cells, all at the front, hold one token. */
  public final int singles;

  /** The sum of log w! over the cells. */
  public final double logFactorials;

  public final DesignRows rows;
  private final int[] largerCounts;

  public Block(Counts counts, Design design, Scaling scaling, int firstUnit, int endUnit) {
    this.firstUnit = firstUnit;
    units = endUnit - firstUnit;
    int firstCell = counts.firstCell(firstUnit);
    int cells = counts.firstCell(endUnit) - firstCell;
    unit = new char[cells];
    category = new int[cells];
    long[] sorted = sortedCells(counts, firstUnit, endUnit);
    singles = (int) Arrays.stream(sorted).filter(cell -> cell >>> COUNT_SHIFT == 1).count();
    largerCounts = new int[cells - singles];
    double sum = 0;
    for (int cell = 0; cell < cells; cell++) {
      unit[cell] = (char) (sorted[cell] & (Shard.MAX_BLOCK_UNITS - 1));
      category[cell] = (int) (sorted[cell] >>> UNIT_BITS) & Integer.MAX_VALUE;
      if (cell >= singles) {
        int count = (int) (sorted[cell] >>> COUNT_SHIFT);
        if (count == MOST_SORTED) {
          count = lookUp(counts, firstUnit + unit[cell], category[cell]);
        }
        largerCounts[cell - singles] = count;
        sum += LogFactorial.of(count);
      }
    }
    logFactorials = sum;
    rows = DesignRows.of(design, scaling, IntStream.range(firstUnit, endUnit).toArray());
  }

  /** Packs each cell's count, category and unit into one number, and sorts them. */
  private static long[] sortedCells(Counts counts, int firstUnit, int endUnit) {
    int firstCell = counts.firstCell(firstUnit);
    long[] packed = new long[counts.firstCell(endUnit) - firstCell];
    for (int unit = firstUnit; unit < endUnit; unit++) {
      for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
        long count = Math.min(MOST_SORTED, counts.count(cell));
        packed[cell - firstCell] =
            count << COUNT_SHIFT | (long) counts.category(cell) << UNIT_BITS | (unit - firstUnit);
      }
    }
    Arrays.sort(packed);
    return packed;
  }

  private static int lookUp(Counts counts, int unit, int category) {
    int cell = counts.firstCell(unit);
    while (counts.category(cell) != category) {
      cell++;
    }
    return counts.count(cell);
  }

  /** Returns whether the cells in a range all hold the same count. */
  public boolean equalCounts(int from, int to) {
    return count(from) == count(to - 1) && count(from) < MOST_SORTED;
  }

  /** Returns how many cells, all at the front, hold at most a small, positive number of tokens. */
  public int cellsUpTo(int tokens) {
    int low = singles;
    for (int high = cells(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (count(middle) <= tokens) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public int cells() {
    return category.length;
  }

  public int count(int cell) {
    return cell < singles ? 1 : largerCounts[cell - singles];
  }

  public long tokens() {
    return singles + Arrays.stream(largerCounts).asLongStream().sum();
  }
}
