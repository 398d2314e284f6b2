package dev.covlda.internal.layout;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.math.LogFactorial;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A fixed run of units that shares one random stream. Cells of one count are sorted by category, so
 * that compositions and their counts are visited in order.
 */
public final class Block extends CellList {
  private static final long serialVersionUID = 1L;

  private static final int UNIT_BITS = Integer.numberOfTrailingZeros(Shard.MAX_BLOCK_UNITS);
  private static final int COUNT_SHIFT = UNIT_BITS + 31;

  /** Counts from this up do not fit the sort key, and come last in any order. */
  private static final int MOST_SORTED = 1 << (Long.SIZE - 2 - COUNT_SHIFT);

  public final int firstUnit;
  public final int units;

  /** The sum of log w! over the cells. */
  public final double logFactorials;

  public final DesignRows rows;

  public Block(Counts counts, Design design, Terms terms, int firstUnit, int endUnit) {
    super(counts.firstCell(endUnit) - counts.firstCell(firstUnit), MOST_SORTED);
    this.firstUnit = firstUnit;
    units = endUnit - firstUnit;
    int cells = size;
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
    rows = DesignRows.of(design, terms, IntStream.range(firstUnit, endUnit).toArray());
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

  public long tokens() {
    return singles + Arrays.stream(largerCounts).asLongStream().sum();
  }
}
