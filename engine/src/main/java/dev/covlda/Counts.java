package dev.covlda;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;

/**
 * A table of counts, units by categories, that stores only its non-zero cells.
 *
 * <p>Cells are numbered unit by unit, and by ascending category within a unit. Indices start at 0.
 * Unless named, units and categories are called "1", "2" and so on.
 */
public final class Counts {
  private final int[] firstCell;
  private final int[] category;
  private final int[] count;
  private final int[] unitTotals;
  private final int[] categoryTotals;
  private final long tokens;
  private final List<String> unitNames;
  private final List<String> categoryNames;

  private Counts(int categories, int[] firstCell, int[] category, int[] count) {
    if (categories < 1 || firstCell.length < 2) {
      throw new IllegalArgumentException("counts need at least one unit and one category");
    }
    this.firstCell = firstCell;
    this.category = category;
    this.count = count;
    unitTotals = new int[firstCell.length - 1];
    categoryTotals = new int[categories];
    if (firstCell[0] != 0 || cells() > category.length || cells() > count.length) {
      throw new IllegalArgumentException("firstCell must run from 0 to the number of cells");
    }
    long sum = 0;
    for (int unit = 0; unit < unitTotals.length; unit++) {
      checkAndTotal(unit);
      sum += unitTotals[unit];
    }
    tokens = sum;
    unitNames = new NumberedNames(unitTotals.length);
    categoryNames = new NumberedNames(categories);
  }

  private Counts(Counts source, List<String> unitNames, List<String> categoryNames) {
    firstCell = source.firstCell;
    category = source.category;
    count = source.count;
    unitTotals = source.unitTotals;
    categoryTotals = source.categoryTotals;
    tokens = source.tokens;
    this.unitNames = List.copyOf(unitNames);
    this.categoryNames = List.copyOf(categoryNames);
  }

  /**
   * Copies a dense table, one row for each unit.
   *
   * @throws IllegalArgumentException if the table is empty or ragged, a count is negative, or a row
   *     or column sums past {@link Integer#MAX_VALUE}
   */
  public static Counts of(int[][] table) {
    int categories = table.length == 0 ? 0 : table[0].length;
    int[] firstCell = new int[table.length + 1];
    IntArrayList category = new IntArrayList();
    IntArrayList count = new IntArrayList();
    for (int unit = 0; unit < table.length; unit++) {
      if (table[unit].length != categories) {
        throw new IllegalArgumentException(
            "unit " + unit + " has " + table[unit].length + " counts, not " + categories);
      }
      for (int column = 0; column < categories; column++) {
        if (table[unit][column] != 0) {
          category.add(column);
          count.add(table[unit][column]);
        }
      }
      firstCell[unit + 1] = count.size();
    }
    return new Counts(categories, firstCell, category.toIntArray(), count.toIntArray());
  }

  /**
   * Wraps compressed sparse rows without copying them. Do not change the arrays afterwards.
   *
   * @param categories the number of categories
   * @param firstCell each unit's first cell, followed by the number of cells
   * @param category each cell's category, ascending within a unit; may be longer than needed
   * @param count each cell's positive count; may be longer than needed
   * @throws IllegalArgumentException if the arrays break these rules, or a unit or category sums
   *     past {@link Integer#MAX_VALUE}
   */
  public static Counts wrapSparse(int categories, int[] firstCell, int[] category, int[] count) {
    return new Counts(categories, firstCell, category, count);
  }

  /**
   * Returns the same counts with names.
   *
   * @throws IllegalArgumentException if a list has the wrong length
   */
  public Counts withNames(List<String> unitNames, List<String> categoryNames) {
    if (unitNames.size() != units() || categoryNames.size() != categories()) {
      throw new IllegalArgumentException(
          "expected " + units() + " unit names and " + categories() + " category names");
    }
    return new Counts(this, unitNames, categoryNames);
  }

  private void checkAndTotal(int unit) {
    if (firstCell[unit + 1] < firstCell[unit] || firstCell[unit + 1] > cells()) {
      throw new IllegalArgumentException("firstCell is out of order at unit " + unit);
    }
    int previous = -1;
    for (int cell = firstCell[unit]; cell < firstCell[unit + 1]; cell++) {
      int column = category[cell];
      if (column <= previous || column >= categoryTotals.length) {
        throw badCell(unit, column, "categories must ascend within a unit and stay in range");
      }
      if (count[cell] <= 0) {
        throw badCell(unit, column, "the count " + count[cell] + " is not positive");
      }
      unitTotals[unit] += count[cell];
      categoryTotals[column] += count[cell];
      if (unitTotals[unit] < 0 || categoryTotals[column] < 0) {
        throw badCell(unit, column, "a unit or category holds more than 2,147,483,647 tokens");
      }
      previous = column;
    }
  }

  private static IllegalArgumentException badCell(int unit, int column, String problem) {
    return new IllegalArgumentException("unit " + unit + ", category " + column + ": " + problem);
  }

  /** Returns the number of units, empty ones included. */
  public int units() {
    return unitTotals.length;
  }

  /** Returns the number of categories, unused ones included. */
  public int categories() {
    return categoryTotals.length;
  }

  /** Returns the number of non-zero cells. */
  public int cells() {
    return firstCell[firstCell.length - 1];
  }

  /** Returns the sum of all counts. */
  public long tokens() {
    return tokens;
  }

  /** Returns a unit's first cell. Its cells end before {@code firstCell(unit + 1)}. */
  public int firstCell(int unit) {
    return firstCell[unit];
  }

  /** Returns a cell's category. */
  public int category(int cell) {
    return category[cell];
  }

  /** Returns a cell's count. */
  public int count(int cell) {
    return count[cell];
  }

  /** Returns the number of tokens in a unit. */
  public int unitTotal(int unit) {
    return unitTotals[unit];
  }

  /** Returns the number of tokens of a category. */
  public int categoryTotal(int category) {
    return categoryTotals[category];
  }

  /** Returns the units' names, in order. */
  public List<String> unitNames() {
    return unitNames;
  }

  /** Returns the categories' names, in order. */
  public List<String> categoryNames() {
    return categoryNames;
  }
}
