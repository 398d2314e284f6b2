package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds a row or column of totals by its sums, so that its name may be in any language. */
public final class Totals {
  private static final Set<String> NAMES =
      Set.of("total", "totals", "sum", "sums", "grandtotal", "all", "summe", "gesamt");

  /** Without a telling name, so small a table may add up by chance. */
  private static final int FEWEST_TOKENS = 30;

  private Totals() {}

  /** Returns whether a name says that it stands for a total. */
  public static boolean isNamed(String name) {
    return NAMES.contains(Cells.key(name));
  }

  /** Drops a row of totals, and returns the rows that are left. */
  public static int[] dropRows(SparseRows cells, List<String> names, Source source) {
    long[] columnTotals = cells.columnTotals();
    // A row that holds half of all tokens is the total if it holds half of each column that it
    // touches.
    IntPredicate addsUp =
        row ->
            IntStream.range(cells.first[row], cells.first[row + 1])
                .allMatch(cell -> 2L * cells.count[cell] == columnTotals[cells.column[cell]]);
    int[] kept = withoutTotal(cells.rowTotals(), cells.columns(), addsUp, names, source, "row");
    if (kept.length < names.size()) {
      cells.selectRows(kept);
    }
    return kept;
  }

  /** Drops a column of totals, and returns the columns that are left. */
  public static int[] dropColumns(SparseRows cells, List<String> names, Source source) {
    long[] rowTotals = cells.rowTotals();
    IntPredicate addsUp =
        column ->
            IntStream.range(0, cells.rows())
                .allMatch(
                    row -> {
                      int cell =
                          Arrays.binarySearch(
                              cells.column, cells.first[row], cells.first[row + 1], column);
                      return cell < 0 || 2L * cells.count[cell] == rowTotals[row];
                    });
    int[] kept = withoutTotal(cells.columnTotals(), cells.rows(), addsUp, names, source, "column");
    if (kept.length < names.size()) {
      cells.selectColumns(kept);
    }
    return kept;
  }

  private static int[] withoutTotal(
      long[] sums,
      int length,
      IntPredicate addsUp,
      List<String> names,
      Source source,
      String what) {
    long tokens = Arrays.stream(sums).sum();
    long largest = Arrays.stream(sums).max().orElse(0);
    boolean telling =
        Arrays.stream(sums).filter(sum -> sum > 0).count() > 3
            && length > 2
            && tokens >= 2 * FEWEST_TOKENS;
    for (int i = sums.length - 1; i >= 0 && tokens > 0; i--) {
      boolean atEdge = i == 0 || i == sums.length - 1;
      if (sums[i] < largest && !atEdge) {
        continue;
      }
      String name = Names.quote(names.get(i));
      boolean named = isNamed(names.get(i));
      if (2 * sums[i] == tokens && (named || telling) && addsUp.test(i)) {
        source.note("left out the " + what + " " + name + ", which is the total of the others.");
        int total = i;
        return IntStream.range(0, sums.length).filter(other -> other != total).toArray();
      } else if (named && atEdge && sums.length > 2 && 3 * sums[i] > tokens) {
        throw source.error(
            ("the " + what + " " + name + " looks like totals, but is not the sum of the others. ")
                + (what.equals("row") ? "Give --drop-rows " : "Give --ignore-columns ")
                + Names.asFlagValue(List.of(names.get(i)))
                + ", or rename it.");
      } else if (named && i == sums.length - 1) {
        source.note("kept the " + what + " " + name + ", which is not the total of the others.");
      }
    }
    return IntStream.range(0, sums.length).toArray();
  }
}
