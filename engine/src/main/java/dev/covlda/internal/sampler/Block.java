package dev.covlda.internal.sampler;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.math.Binomial;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A fixed run of units that shares one random stream. Its cells are sorted by count, so that loops
 * over a cell's tokens are predictable and the many single tokens need no loop at all.
 */
final class Block implements Serializable {
  private static final long serialVersionUID = 1L;

  final int firstUnit;
  final int units;

  /** Each cell's unit, counted from {@link #firstUnit}. */
  final char[] unit;

  final int[] category;

  /** How many cells, all at the front, hold one token. */
  final int singles;

  /** The sum of log w! over the cells. */
  final double logFactorials;

  /** The scaled design, by term, and its offset. */
  final double[][] columns;

  final double[] offset;
  private final int[] largerCounts;

  Block(Counts counts, Design design, Scaling scaling, int firstUnit, int endUnit) {
    this.firstUnit = firstUnit;
    units = endUnit - firstUnit;
    int firstCell = counts.firstCell(firstUnit);
    int cells = counts.firstCell(endUnit) - firstCell;
    unit = new char[cells];
    category = new int[cells];
    long[] larger = new long[cells];
    char[] owner = new char[cells];
    int single = 0;
    for (int row = 0; row < units; row++) {
      for (int cell = counts.firstCell(firstUnit + row);
          cell < counts.firstCell(firstUnit + row + 1);
          cell++) {
        int index = cell - firstCell;
        owner[index] = (char) row;
        if (counts.count(cell) == 1) {
          unit[single] = (char) row;
          category[single++] = counts.category(cell);
        } else {
          larger[index - single] = (long) counts.count(cell) << 32 | index;
        }
      }
    }
    singles = single;
    largerCounts = new int[cells - singles];
    Arrays.sort(larger, 0, largerCounts.length);
    double sum = 0;
    for (int rank = 0; rank < largerCounts.length; rank++) {
      int index = (int) larger[rank];
      unit[singles + rank] = owner[index];
      category[singles + rank] = counts.category(firstCell + index);
      largerCounts[rank] = counts.count(firstCell + index);
      sum += Binomial.logFactorial(largerCounts[rank]);
    }
    logFactorials = sum;
    columns = new double[scaling.terms()][units];
    offset = new double[units];
    for (int row = 0; row < units; row++) {
      offset[row] = scaling.offset(design, firstUnit + row);
      for (int term = 0; term < columns.length; term++) {
        columns[term][row] = scaling.value(design, firstUnit + row, term);
      }
    }
  }

  int cells() {
    return category.length;
  }

  int count(int cell) {
    return cell < singles ? 1 : largerCounts[cell - singles];
  }

  long tokens() {
    return singles + Arrays.stream(largerCounts).asLongStream().sum();
  }
}
