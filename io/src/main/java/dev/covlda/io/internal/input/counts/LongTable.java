package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a table with one row for each cell, or for each token. Repeated pairs are summed. */
final class LongTable {
  private LongTable() {}

  static RawCounts read(Table table, LongLayout layout, TableColumns columns) {
    Numbering units = new Numbering(table, layout.unit());
    Numbering categories = new Numbering(table, layout.category());
    RawCovariates covariates = columns.covariates();
    boolean byCategory =
        covariates == null && runs(table, layout.category()) < runs(table, layout.unit());
    CountCells reader = new CountCells(table, new int[] {layout.count()});
    CellCollector collector = new CellCollector(table.source());
    for (Row row = table.next(); row != null; row = table.next()) {
      int unit = units.of(row);
      int category = categories.of(row);
      int count = layout.count() == LongLayout.NONE ? 1 : reader.read(row, layout.count());
      collector.add(byCategory ? category : unit, byCategory ? unit : category, count);
      if (covariates != null) {
        covariates.addOrCheck(unit, row);
      }
    }
    reader.finish();
    table
        .source()
        .note(
            ("read as a long table, with units in "
                    + units.column()
                    + ", categories in "
                    + categories.column())
                + (layout.count() == LongLayout.NONE
                    ? " and one token in each row."
                    : " and counts in " + Names.quote(table.header().get(layout.count())) + "."));
    Axis major = (byCategory ? categories : units).axis();
    Axis minor = (byCategory ? units : categories).axis();
    SparseRows cells = collector.grouped(major.size(), minor.size());
    int[] order = ColumnOrder.of(cells);
    cells.selectColumns(order);
    RawCounts counts =
        new RawCounts(
            table.source(),
            cells,
            major,
            minor.select(order),
            RawCounts.Units.ALWAYS_ROWS,
            covariates);
    return byCategory ? counts.transposed() : counts;
  }

  private static long runs(Table table, int column) {
    List<String> values = table.sample(column);
    return IntStream.range(1, values.size())
        .filter(i -> !values.get(i).equals(values.get(i - 1)))
        .count();
  }

  /** Numbers a column's names as they appear. Each spelling is cleaned once. */
  private static final class Numbering {
    private final Table table;
    private final int column;
    private final List<String> names = new ArrayList<>();
    private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
    private final Long2IntOpenHashMap shortNumbers = new Long2IntOpenHashMap();
    private String previous = "";
    private int previousNumber = -1;

    Numbering(Table table, int column) {
      this.table = table;
      this.column = column;
      numbers.defaultReturnValue(-1);
      shortNumbers.defaultReturnValue(-1);
    }

    int of(Row row) {
      // Most names are short, and a number is looked up several times faster than a new string.
      long packed = row.packed(column);
      int number = shortNumbers.get(packed);
      if (number < 0) {
        number = lookUp(row);
        if (packed != 0) {
          shortNumbers.put(packed, number);
        }
      }
      return number;
    }

    private int lookUp(Row row) {
      if (previousNumber < 0 || !row.is(column, previous)) {
        previous = row.raw(column);
        previousNumber = numbers.getInt(previous);
        if (previousNumber < 0) {
          previousNumber = learn(row);
        }
      }
      return previousNumber;
    }

    private int learn(Row row) {
      String name = Cells.clean(previous);
      if (name.isEmpty()) {
        throw table.error(
            row, column, "the cell is blank. Fill it in, or remove the row if it holds totals.");
      } else if (name.equals("NA")) {
        table.source().note("'NA' in " + column() + " was read as a name like any other.");
      }
      int number = numbers.getInt(name);
      if (number < 0) {
        number = names.size();
        Limits.require(number + 1L, Limits.NAMES, table.source().toString(), "units or categories");
        names.add(name);
        numbers.put(name, number);
      }
      numbers.put(previous, number);
      return number;
    }

    String column() {
      return Names.quote(table.header().get(column));
    }

    Axis axis() {
      return new Axis(names, Axis.Origin.NAMED, table.header().get(column));
    }
  }
}
