package dev.covlda.io.internal.input.table;

import dev.covlda.io.internal.input.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the header among a table's first rows, below any titles, export details and comments. */
final class HeaderFinder {
  private static final int SAMPLE_ROWS = 200;
  private static final int SAMPLE_WEIGHT = 4_000_000;
  private static final int FEWEST_SAMPLE_ROWS = 12;
  private static final int DEEPEST = 40;
  private static final int LONGEST_ID_NAME = 12;

  /** Enough columns to tell a row of names from a row of numbers. */
  private static final int COLUMNS_TRIED = 50;

  private final List<Row> rows;
  private final int fullWidth;

  private HeaderFinder(List<Row> rows) {
    this.rows = rows;
    int[] fills = rows.stream().mapToInt(Row::filled).sorted().toArray();
    // The second widest, so that one ragged row does not make a title of the header.
    fullWidth = fills[fills.length > 3 ? fills.length - 2 : fills.length - 1];
  }

  /** Reads the first rows that are not blank: enough to judge by, within a bound on memory. */
  static List<Row> firstRows(Rows rows, Source source) {
    List<Row> first = new ArrayList<>();
    long weight = 0;
    while (first.size() < FEWEST_SAMPLE_ROWS
        || (first.size() < SAMPLE_ROWS && weight < SAMPLE_WEIGHT)) {
      Row row = rows.next();
      if (row == null) {
        break;
      }
      if (row.extent() > 0) {
        first.add(row.copy());
        weight += row.weight();
      }
    }
    if (first.isEmpty()) {
      throw source.error("the file is empty.");
    }
    return first;
  }

  /** Returns the header's place among rows that are not blank. */
  static int find(List<Row> rows) {
    HeaderFinder finder = new HeaderFinder(rows);
    int first = 0;
    while (first < rows.size() - 1 && finder.isPreamble(first)) {
      first++;
    }
    return finder.betterBelow(first);
  }

  private boolean isPreamble(int index) {
    Row row = rows.get(index);
    String first = row.text(0);
    if (first.startsWith("```") || (row.filled() == 1 && first.matches("(?i)sep=.?"))) {
      return true;
    }
    if (first.startsWith("#")) {
      // QIIME's headers start with #, and so do NumPy's.
      Row next = rows.get(index + 1);
      boolean header =
          row.filled() >= fullWidth
              && (Cells.isIdName(first)
                  || (!next.startsWith(0, '#')
                      && !first.startsWith("# ")
                      && !namesNumbers(index + 1)));
      return !header;
    }
    if (row.filled() == 1 && fullWidth == 2) {
      boolean cornerBlank = row.isBlank(0);
      boolean rowNames = row.size() == 1 && !first.contains(" ") && !gapAbove(index + 1);
      return !(cornerBlank || rowNames) || namesNumbers(index + 1);
    }
    return row.filled() < fullWidth - 1
        && row.filled() <= 2
        && (row.filled() == 1 || row.extent() <= 2);
  }

  /** Looks under group names and export details for a fuller row of names. */
  private int betterBelow(int first) {
    long widest = names(rows.get(first));
    for (int index = first + 1; index < Math.min(rows.size() - 1, first + DEEPEST); index++) {
      Row row = rows.get(index);
      Row above = rows.get(index - 1);
      boolean underRowNamesHeader = above.size() == row.size() - 1 && above.size() > 2;
      boolean fuller = row.filled() > widest && names(row) > widest && !underRowNamesHeader;
      if ((fuller || (widest <= 2 && gapAbove(index)))
          && !row.startsWith(0, '#')
          && namesNumbers(index)) {
        return index;
      }
      widest = Math.max(widest, row.filled());
    }
    return first;
  }

  private static long names(Row row) {
    return row.texts().stream().filter(text -> !text.isEmpty()).distinct().count();
  }

  private boolean gapAbove(int index) {
    return rows.get(index).line() > rows.get(index - 1).line() + 1;
  }

  /** Returns whether a row has words above most columns of numbers. */
  private boolean namesNumbers(int index) {
    Row row = rows.get(index);
    List<Row> below = rows.subList(index + 1, Math.min(rows.size(), index + 11));
    int[] numeric =
        IntStream.range(0, Math.min(row.size(), COLUMNS_TRIED))
            .filter(column -> Cells.numbersLessWords(below, column) > 0)
            .toArray();
    return numeric.length == 0
        ? row.text(0).length() <= LONGEST_ID_NAME && Cells.isIdName(row.text(0))
        : 2 * IntStream.of(numeric).filter(column -> Cells.isWord(row.text(column))).count()
            > numeric.length;
  }
}
