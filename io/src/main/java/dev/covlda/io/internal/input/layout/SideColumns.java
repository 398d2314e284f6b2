package dev.covlda.io.internal.input.layout;

import dev.covlda.io.internal.input.counts.Totals;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the columns of numbers beside a wide table's counts that tell of the survey itself. */
final class SideColumns {
  private static final Pattern EFFORT =
      Pattern.compile(
          "(sampling|survey)?effort|(n|no|num)?(traps|trapnights|trapdays)|librarysize|(sequencing|read)depth");
  private static final int MOST_OUTSIDE = 3;

  private SideColumns() {}

  /**
   * Returns those of the columns that are effort or years, or that the table's total leaves out.
   */
  static List<Integer> among(List<Integer> columns, Table table) {
    int from = 0;
    int to = columns.size();
    while (to - from > 2 && isNamedSo(table, columns.get(from))) {
      from++;
    }
    while (to - from > 2 && isNamedSo(table, columns.get(to - 1))) {
      to--;
    }
    from += outsideTotal(columns.subList(from, to), table);
    List<Integer> side = new ArrayList<>(columns.subList(0, from));
    side.addAll(columns.subList(to, columns.size()));
    return side;
  }

  /** These are also words that documents use, but no word is in every document. */
  private static boolean isNamedSo(Table table, int column) {
    String key = Cells.key(table.header().get(column));
    if (key.equals("year")) {
      return table.sample(column).stream().allMatch(LongLayout::isYear);
    }
    return EFFORT.matcher(key).matches()
        && (!key.matches("effort|traps")
            || table.sample().stream().noneMatch(row -> row.digits(column) == 0));
  }

  /** Returns how many of the first columns a last one, named as a total, does not include. */
  private static int outsideTotal(List<Integer> columns, Table table) {
    int last = columns.size() - 1;
    if (last < 3 || !Totals.isNamed(table.header().get(columns.get(last)))) {
      return 0;
    }
    // A zero must add up too, or the word "total" in a few documents could pass for a total.
    List<Row> rows =
        table.sample().stream().filter(row -> row.digits(columns.get(last)) >= 0).toList();
    for (int outside = 0;
        rows.size() > 1 && outside <= MOST_OUTSIDE && 2 * outside < last;
        outside++) {
      List<Integer> summed = columns.subList(outside, last);
      if (rows.stream()
          .allMatch(
              row ->
                  summed.stream().mapToLong(c -> Math.max(0, row.digits(c))).sum()
                      == row.digits(columns.get(last)))) {
        return outside;
      }
    }
    return 0;
  }
}
