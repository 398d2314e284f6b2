package dev.covlda.io.internal.input.layout;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Axis.Origin;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.convention.Features;
import dev.covlda.io.internal.input.convention.Roles;
import dev.covlda.io.internal.input.counts.CellCollector;
import dev.covlda.io.internal.input.counts.Fractions;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.counts.RawCounts.Units;
import dev.covlda.io.internal.input.counts.SparseRows;
import dev.covlda.io.internal.input.counts.Totals;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Numbers;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a table with one cell for each unit and category. */
final class WideTable {
  private static final int NONE = Roles.NONE;

  private final Table table;
  private final TableColumns columns;
  private final Roles roles;
  private final InputSettings settings;
  private final List<String> header;
  private final RowFilter filter;
  private final int id;
  private final boolean categoriesInRows;

  /** Settles which columns are counts. */
  WideTable(Table table, TableColumns columns, Roles roles) {
    this.table = table;
    this.columns = columns;
    this.roles = roles;
    settings = table.source().reading().settings();
    header = table.header();
    id =
        settings.idColumn == null && roles.id != NONE
            ? roles.id
            : new WideIds(table, columns).find();
    columns.take(id);
    filter = new RowFilter(table.source());
    filter.start(table, columns, roles, id == NONE ? List.of() : List.of(id));
    if (roles.shape != Roles.Shape.UNKNOWN) {
      Set<Integer> wanted = columns.named(settings.countColumns);
      table.source().note("read as " + roles.tool + ".");
      columns.leaveOut(
          Stream.concat(Stream.of(roles.id), roles.annotations.stream())
              .filter(c -> !wanted.contains(c))
              .toList());
    }
    if (!settings.countColumns.isEmpty()) {
      columns.keepCountColumns();
    }
    categoriesInRows =
        leaveOutTaxonomy()
            || roles.shape == Roles.Shape.CATEGORIES_IN_ROWS
            || Features.isIdName(title());
    refuseText();
    if (settings.countColumns.isEmpty() && roles.shape == Roles.Shape.UNKNOWN) {
      List<Integer> side = SideColumns.among(columns.free(), table);
      if (unitsAreColumns()) {
        columns.leaveOut(side);
      } else {
        columns.setAside(side);
      }
    }
  }

  private String title() {
    return id == NONE ? "" : header.get(id);
  }

  private boolean unitsAreColumns() {
    return settings.unitsInColumns == null ? categoriesInRows : settings.unitsInColumns;
  }

  RawCounts read() {
    Source source = table.source();
    int[] counted = columns.free().stream().mapToInt(Integer::intValue).toArray();
    if (counted.length == 0) {
      throw source.error(
          "there are no columns of counts. The header reads " + Names.some(header) + ".");
    }
    List<String> names = Names.select(header, counted).stream().map(this::withoutSuffix).toList();
    table.requireDistinct(names);
    RawCovariates covariates = columns.covariates();
    List<String> ids = new ArrayList<>();
    LongArrayList lines = new LongArrayList();
    Fractions fractions = new Fractions(source);
    CountCells reader = new CountCells(table, counted, fractions);
    Blanks blanks = new Blanks(counted);
    CellCollector collector = new CellCollector(source);
    for (Row row = filter.next(table); row != null; row = filter.next(table)) {
      if (!blanks.isUnfilled(row, ids.size())) {
        readCounts(row, ids.size(), counted, reader, blanks, collector);
      }
      lines.add(row.line());
      ids.add(id == NONE ? Integer.toString(lines.size()) : row.text(id));
      if (covariates != null) {
        covariates.add(row);
      }
    }
    filter.finish();
    SparseRows cells = collector.grouped(ids.size(), counted.length);
    List<String> measured = Names.select(names, fractions.measurements(cells));
    fractions.check(cells, fractionsCause(reader.perhapsThousands(), measured));
    reader.finish();
    blanks.note(source);
    int[] keptRows = Totals.dropRows(cells, ids, source);
    int[] keptColumns = Totals.dropColumns(cells, names, source);
    Axis rows =
        rowAxis(
            Names.select(ids, keptRows),
            IntStream.of(keptRows).mapToLong(lines::getLong).toArray(),
            counted.length);
    Axis categories =
        new Axis(names, table.isHeaderless() ? Origin.ABSENT : Origin.NAMED, "")
            .select(keptColumns);
    if (categories.names().contains("")) {
      throw source.error(
          "column "
              + (counted[names.indexOf("")] + 1)
              + " has no name in the header. Name or remove it.");
    }
    Units units = categoriesInRows ? Units.USUALLY_COLUMNS : Units.USUALLY_ROWS;
    return new RawCounts(
        source,
        cells,
        rows.withUnfilled(blanks.unfilledRows(ids)),
        categories.withUnfilled(blanks.unfilledColumns(names)),
        covariates == null ? units : Units.ALWAYS_ROWS,
        covariates == null ? null : covariates.select(keptRows));
  }

  private static void readCounts(
      Row row,
      int place,
      int[] counted,
      CountCells reader,
      Blanks blanks,
      CellCollector collector) {
    for (int i = 0; i < counted.length; i++) {
      int count = row.digits(counted[i]);
      if (count >= 0) {
        collector.add(place, i, count);
      } else if (row.isBlank(counted[i])) {
        blanks.add(i);
      } else {
        collector.add(place, i, reader.readSpelt(row, counted[i], place, i));
      }
    }
  }

  private String withoutSuffix(String name) {
    boolean cut = settings.countColumns.isEmpty() && name.endsWith(roles.suffix);
    return cut ? name.substring(0, name.length() - roles.suffix.length()) : name;
  }

  private String fractionsCause(String thousands, List<String> measured) {
    return !thousands.isEmpty() || measured.isEmpty() || unitsAreColumns()
        ? thousands
        : "Only " + Names.some(measured) + " has fractions. " + howToSetAside(measured);
  }

  private String howToSetAside(List<String> names) {
    String ignored =
        Names.asFlagValue(Stream.concat(settings.ignoredColumns.stream(), names.stream()).toList());
    String covariates =
        Names.asFlagValue(
            Stream.concat(settings.covariateColumns.stream(), names.stream()).toList());
    if (!settings.countColumns.isEmpty()) {
      return "Leave it out of --count-columns.";
    }
    return unitsAreColumns()
        ? "Give --ignore-columns " + ignored + "."
        : "For covariates give --covariate-columns "
            + covariates
            + ", and else --ignore-columns "
            + ignored
            + ".";
  }

  private Axis rowAxis(List<String> ids, long[] lines, int width) {
    if (id == NONE) {
      return Axis.numbered(1, ids.size(), Origin.ABSENT);
    }
    if (ids.contains("")) {
      throw table.error(
          lines[ids.indexOf("")],
          id,
          "the id is missing. Fill it in, or give --skip-blank-ids to leave out such rows.");
    }
    List<String> repeated = Names.repeated(ids);
    if (!repeated.isEmpty()) {
      String first = repeated.get(0);
      boolean guessed = roles.shape == Roles.Shape.UNKNOWN && !categoriesInRows;
      throw table.error(
          lines[ids.lastIndexOf(first)],
          id,
          ("duplicate id "
                  + Names.some(repeated)
                  + ", first on line "
                  + lines[ids.indexOf(first)]
                  + ". Give each row its own id.")
              + (guessed && width <= 2
                  ? " If each row is a unit, a category and perhaps a count, give --format long."
                  : "")
              + (guessed && table.holdsNumbers(id)
                  ? " If this column is counts too, give --id-column none."
                  : ""));
    }
    return new Axis(
        ids,
        title().isEmpty() && Axis.areRowNumbers(ids) ? Origin.NUMBERED : Origin.NAMED,
        title());
  }

  /** Returns whether the table ends in a taxonomy. */
  private boolean leaveOutTaxonomy() {
    List<Integer> free = columns.free();
    int from = free.size();
    while (from > 0
        && Features.isTaxonomy(table, free.get(from - 1))
        && table.sample(free.get(from - 1)).stream().anyMatch(Cells::isWord)) {
      from--;
    }
    columns.leaveOut(free.subList(from, free.size()));
    return from < free.size();
  }

  /** Text may be a covariate, as the numbers near it may, so none is dropped unasked. */
  private void refuseText() {
    List<Integer> free = columns.free();
    List<Integer> text =
        free.stream()
            .filter(
                c ->
                    table.sample().size() > 1
                        && table.holdsWords(c)
                        && table.sample(c).stream().noneMatch(Numbers::isNumber))
            .toList();
    if (text.isEmpty()) {
      return;
    }
    String problem =
        ("the column " + Names.quote(header.get(text.get(0))) + " holds text such as ")
            + (Names.quote(
                    table.sample(text.get(0)).stream().filter(Cells::isWord).findFirst().orElse(""))
                + ", not counts. ");
    if (text.size() == free.size() || (id != NONE && !Names.repeated(table.sample(id)).isEmpty())) {
      throw table
          .source()
          .error(
              problem
                  + "If this is a long table, name its columns with --id-column, --category-column and --count-column.");
    }
    if (id == NONE
        && settings.idColumn == null
        && Names.repeated(table.sample(text.get(0))).isEmpty()) {
      problem +=
          "If it names the rows, give --id-column "
              + Names.asFlagValue(columns.names(text.subList(0, 1)))
              + ". ";
    }
    int last = text.get(text.size() - 1);
    List<Integer> among =
        last == free.get(free.size() - 1)
            ? List.of()
            : free.stream().filter(c -> c < last && !text.contains(c)).toList();
    throw table
        .source()
        .error(
            problem
                + howToSetAside(columns.names(text))
                + (among.isEmpty()
                    ? ""
                    : " Add " + Names.some(columns.names(among)) + " too, if not counts."));
  }
}
