package dev.covlda.io.internal.input.layout;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.convention.Roles;
import dev.covlda.io.internal.input.counts.CellCollector;
import dev.covlda.io.internal.input.counts.ColumnOrder;
import dev.covlda.io.internal.input.counts.Fractions;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.counts.SparseRows;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers tables with one row for each cell, or for each token. Repeated pairs are summed. Several
 * files of one sample each are such a table too, with the files' names for units.
 */
final class LongTable {
  private static final int NONE = LongLayout.NONE;
  private static final Pattern ABSENT = Pattern.compile("(?i)absent|not ?detected");
  private static final Pattern PRESENT = Pattern.compile("(?i)|present|detected");

  private final Source source;
  private final Numbering units = new Numbering();
  private final Numbering categories = new Numbering();
  private final CellCollector collector;
  private final Fractions fractions;
  private final RowFilter filter;
  private final List<CountCells> readers = new ArrayList<>();
  private @Nullable RawCovariates covariates;
  private boolean byCategory;
  private String causeOfFractions = "";
  private long blanks;
  private long absences;
  private boolean blankIsOne;

  /** Starts with no rows. The source is the table, or the folder of tables. */
  LongTable(Source source) {
    this.source = source;
    collector = new CellCollector(source);
    fractions = new Fractions(source);
    filter = new RowFilter(source);
  }

  /**
   * Reads a table.
   *
   * @param sample the unit's name, if the layout has no column of them
   */
  void add(Table table, TableColumns columns, Roles roles, LongLayout layout, String sample) {
    filter.start(
        table,
        columns,
        roles,
        layout.unit() == NONE
            ? List.of(layout.category())
            : List.of(layout.unit(), layout.category()));
    CountCells reader = new CountCells(table, new int[] {layout.count()}, fractions);
    if (source.reading().settings().skipReturns && layout.count() != NONE) {
      source.reading().heed("--skip-returns");
      filter.add(row -> reader.isNegative(row, layout.count()), "with a negative count");
    }
    RawCovariates own = columns.covariates();
    covariates = own;
    blankIsOne = roles.blankIsOne;
    byCategory =
        own == null
            && layout.unit() != NONE
            && runs(table, layout.category()) < runs(table, layout.unit());
    units.turnTo(table, layout.unit());
    categories.turnTo(table, layout.category());
    int wholeFile = layout.unit() == NONE ? units.add(sample) : NONE;
    int status = statusColumn(table, columns, layout);
    for (Row row = filter.next(table); row != null; row = filter.next(table)) {
      int unit = wholeFile == NONE ? units.of(row) : wholeFile;
      int category = categories.of(row);
      int major = byCategory ? category : unit;
      int minor = byCategory ? unit : category;
      if (status != NONE && ABSENT.matcher(row.text(status)).matches()) {
        absences++;
      } else {
        collector.add(
            major,
            minor,
            layout.count() == NONE ? 1 : count(row, layout.count(), reader, major, minor));
      }
      if (own != null) {
        own.addOrCheck(unit, row);
      }
    }
    if (wholeFile == NONE) {
      causeOfFractions = layout.count() == NONE ? "" : reader.perhapsThousands();
      readers.add(reader);
    } else if (roles.estimated) {
      causeOfFractions = "This tool estimates its counts, so give --round.";
    }
    noteLayout(table, columns, roles, layout, status);
  }

  private int count(Row row, int column, CountCells reader, int major, int minor) {
    int count = row.digits(column);
    if (count >= 0) {
      return count;
    } else if (row.isBlank(column) || (blankIsOne && Cells.isMissing(row.text(column)))) {
      blanks++;
      return blankIsOne ? 1 : 0;
    }
    return reader.readSpelt(row, column, major, minor);
  }

  /** Finds a column that marks each row as a presence or an absence. */
  private static int statusColumn(Table table, TableColumns columns, LongLayout layout) {
    for (int column : columns.free()) {
      List<String> cells = table.sample(column);
      boolean marks =
          !cells.stream().allMatch(String::isEmpty)
              && cells.stream()
                  .allMatch(
                      cell -> PRESENT.matcher(cell).matches() || ABSENT.matcher(cell).matches());
      String name = Cells.key(table.header().get(column));
      if (column != layout.category()
          && (name.equals("occurrencestatus")
              || (marks && name.matches(".*(status|presen|occurrence|detect).*")))) {
        return column;
      }
    }
    return NONE;
  }

  private void noteLayout(
      Table table, TableColumns columns, Roles roles, LongLayout layout, int status) {
    List<String> header = table.header();
    List<Integer> unused = new ArrayList<>(columns.free());
    unused.removeAll(List.of(layout.unit(), layout.category(), layout.count(), status));
    List<String> left = columns.names(unused).stream().filter(name -> !name.isEmpty()).toList();
    source.note(
        ("read as " + (roles.shape == Roles.Shape.UNKNOWN ? "a long table" : roles.tool))
            + (layout.unit() == NONE
                ? ", with a unit in each file"
                : ", with units in " + Names.quote(header.get(layout.unit())))
            + (", categories in " + Names.quote(header.get(layout.category())))
            + (layout.count() == NONE
                ? " and one token in each row."
                : " and counts in " + Names.quote(header.get(layout.count())) + ".")
            + (left.isEmpty() ? "" : " Left out " + Names.some(left) + "."));
  }

  RawCounts finish() {
    filter.finish();
    Axis major = (byCategory ? categories : units).axis();
    Axis minor = (byCategory ? units : categories).axis();
    SparseRows cells =
        fractions.check(collector.grouped(major.size(), minor.size()), causeOfFractions);
    readers.forEach(CountCells::finish);
    if (blanks > 0) {
      source.note(
          "read "
              + Names.amount(blanks, "blank cell")
              + " as "
              + (blankIsOne ? "1, since the row records a find." : "0."));
    }
    if (absences > 0) {
      source.note("counted nothing for " + Names.amount(absences, "row") + " marked as absent.");
    }
    int[] order = ColumnOrder.of(cells);
    cells.selectColumns(order);
    RawCounts counts =
        new RawCounts(
            source, cells, major, minor.select(order), RawCounts.Units.ALWAYS_ROWS, covariates);
    return byCategory ? counts.transposed() : counts;
  }

  private static long runs(Table table, int column) {
    List<String> values = table.sample(column);
    return IntStream.range(1, values.size())
        .filter(i -> !values.get(i).equals(values.get(i - 1)))
        .count();
  }
}
