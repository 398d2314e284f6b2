package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Axis.Origin;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.RawCounts.Units;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Numbers;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads a table with one cell for each unit and category. */
final class WideTable {
  private static final int NONE = -1;
  private static final Set<String> TAXONOMY =
      Set.of(
          "taxonomy",
          "taxon",
          "consensuslineage",
          "lineage",
          "domain",
          "kingdom",
          "phylum",
          "class",
          "order",
          "family",
          "genus",
          "species");

  /** Names of an id column which say that the rows are categories. */
  private static final Set<String> CATEGORY_IDS =
      Set.of(
          "otu",
          "otuid",
          "asv",
          "asvid",
          "featureid",
          "gene",
          "geneid",
          "taxon",
          "species",
          "word",
          "term",
          "category");

  private final Table table;
  private final TableColumns columns;
  private final List<String> header;

  private WideTable(Table table, TableColumns columns) {
    this.table = table;
    this.columns = columns;
    header = table.header();
  }

  static RawCounts read(Table table, TableColumns columns) {
    return new WideTable(table, columns).read();
  }

  private RawCounts read() {
    int id = idColumn();
    columns.take(id);
    columns.keepCountColumns();
    boolean taxonomy = leaveOutTaxonomy();
    int[] counted = columns.free().stream().mapToInt(Integer::intValue).toArray();
    if (counted.length == 0) {
      throw table
          .source()
          .error("there are no columns of counts. The header reads " + Names.some(header) + ".");
    }
    List<String> names = Names.select(header, counted);
    table.requireDistinct(names);
    RawCovariates covariates = columns.covariates();
    List<String> ids = new ArrayList<>();
    LongArrayList lines = new LongArrayList();
    CountCells reader = new CountCells(table, counted);
    CellCollector collector = new CellCollector(table.source());
    for (Row row = table.next(); row != null; row = table.next()) {
      for (int i = 0; i < counted.length; i++) {
        collector.add(lines.size(), i, reader.read(row, counted[i]));
      }
      lines.add(row.line());
      ids.add(id == NONE ? Integer.toString(lines.size()) : row.text(id));
      if (covariates != null) {
        covariates.add(row);
      }
    }
    reader.finish();
    SparseRows cells = collector.grouped(ids.size(), counted.length);
    int[] keptRows = Totals.dropRows(cells, ids, table.source());
    int[] keptColumns = Totals.dropColumns(cells, names, table.source());
    String title = id == NONE ? "" : header.get(id);
    Axis rows =
        rowAxis(
            Names.select(ids, keptRows),
            id,
            IntStream.of(keptRows).mapToLong(lines::getLong).toArray());
    Axis categories =
        new Axis(names, table.isHeaderless() ? Origin.ABSENT : Origin.NAMED, "")
            .select(keptColumns);
    if (categories.names().contains("")) {
      throw table
          .source()
          .error(
              "column "
                  + (counted[names.indexOf("")] + 1)
                  + " has no name in the header. Name or remove it.");
    }
    Units units =
        taxonomy || CATEGORY_IDS.contains(Cells.key(title))
            ? Units.USUALLY_COLUMNS
            : Units.USUALLY_ROWS;
    return new RawCounts(
        table.source(),
        cells,
        rows,
        categories,
        covariates == null ? units : Units.ALWAYS_ROWS,
        covariates == null ? null : covariates.select(keptRows));
  }

  private Axis rowAxis(List<String> ids, int id, long[] lines) {
    if (id == NONE) {
      return Axis.numbered(1, ids.size(), Origin.ABSENT);
    }
    if (ids.contains("")) {
      throw table.error(
          lines[ids.indexOf("")], id, "the id is missing. Fill it in, or remove the row.");
    }
    List<String> repeated = Names.repeated(ids);
    if (!repeated.isEmpty()) {
      String first = repeated.get(0);
      throw table.error(
          lines[ids.lastIndexOf(first)],
          id,
          ("duplicate id "
                  + Names.some(repeated)
                  + ", first on line "
                  + lines[ids.indexOf(first)]
                  + ". Give each row its own id. ")
              + "For a long table give --format long, and for one without ids --id-column none.");
    }
    String title = header.get(id);
    return new Axis(
        ids, title.isEmpty() && Axis.areRowNumbers(ids) ? Origin.NUMBERED : Origin.NAMED, title);
  }

  private int idColumn() {
    InputSettings settings = table.source().reading().settings();
    List<Integer> free = new ArrayList<>(columns.free());
    if (!settings.countColumns.isEmpty()) {
      free.removeAll(columns.named(settings.countColumns));
    }
    boolean numbered = !free.isEmpty() && columns.isRowNumbers(free.get(0));
    if (settings.idColumn != null) {
      if (numbered) {
        columns.take(free.get(0));
      }
      return settings.idColumn.equals(InputSettings.NO_COLUMN)
          ? NONE
          : table.column(settings.idColumn);
    }
    if (numbered && free.size() > 1 && isId(free.get(1))) {
      columns.take(free.remove(0));
    }
    if (free.isEmpty()) {
      return NONE;
    }
    int first = free.get(0);
    if (!settings.countColumns.isEmpty()) {
      return free.stream()
          .filter(c -> isId(c) && Names.repeated(table.sample(c)).isEmpty())
          .findFirst()
          .orElse(NONE);
    }
    if (isId(first)) {
      return first;
    }
    int last = free.get(free.size() - 1);
    for (int column : free) {
      boolean named =
          Cells.isIdName(header.get(column)) && !Cells.key(header.get(column)).equals("order");
      if ((named || column == last)
          && !isTaxonomy(column)
          && (table.holdsWords(column)
              || (header.get(column).equalsIgnoreCase("id")
                  && Names.repeated(table.sample(column)).isEmpty()))) {
        return column;
      }
    }
    requireCounts(first, free);
    if (free.size() == 3 && settings.format == null) {
      requireWide(first, free.get(1));
    }
    table
        .source()
        .note("there is no id column, so rows are numbered from 1. --id-column names one.");
    return NONE;
  }

  private boolean isId(int column) {
    String name = header.get(column);
    return name.isEmpty()
        || Cells.isIdName(name)
        || name.startsWith("#")
        || table.holdsWords(column)
        || table.sample(column).stream().anyMatch(Numbers::isZeroPadded);
  }

  /** Refuses a first column of numbers that never repeat, where counts would. */
  private void requireCounts(int first, List<Integer> free) {
    List<String> values = table.sample(first);
    boolean alone =
        values.size() >= 8
            && Names.repeated(values).isEmpty()
            && free.stream()
                .skip(1)
                .limit(3)
                .anyMatch(c -> !Names.repeated(table.sample(c)).isEmpty());
    if (alone
        || (values.size() >= 4 && TableColumns.ascend(values))
        || (values.size() > 1 && Axis.areRowNumbers(values))) {
      String name = Names.quote(header.get(first));
      throw table
          .source()
          .error(
              "the first column, "
                  + name
                  + ", may hold ids or counts. Give --id-column "
                  + name
                  + " or --id-column none.");
    }
  }

  /** Refuses three columns of numbers in which no pair recurs, as in a long table of indices. */
  private void requireWide(int first, int second) {
    List<String> rows = table.sample(first);
    List<String> others = table.sample(second);
    List<String> pairs =
        IntStream.range(0, rows.size()).mapToObj(i -> rows.get(i) + " " + others.get(i)).toList();
    boolean sorted =
        TableColumns.ascend(rows.stream().distinct().toList())
            || TableColumns.ascend(others.stream().distinct().toList());
    if (sorted && pairs.size() >= 6 && Names.repeated(pairs).isEmpty()) {
      throw table
          .source()
          .error(
              "its three columns may be three categories, or unit, category and count. Give --format wide or --format long.");
    }
  }

  private boolean isTaxonomy(int column) {
    return TAXONOMY.contains(Cells.key(header.get(column))) && !table.holdsNumbers(column);
  }

  /**
   * Returns whether there was a taxonomy. Other text may be a covariate, as numbers near it may.
   */
  private boolean leaveOutTaxonomy() {
    boolean found = false;
    List<Integer> free = columns.free();
    for (int i = free.size() - 1;
        i >= 0
            && isTaxonomy(free.get(i))
            && table.sample(free.get(i)).stream().anyMatch(Cells::isWord);
        i--) {
      columns.leaveOut(free.get(i));
      found = true;
    }
    for (int column : columns.free()) {
      if (table.holdsWords(column)
          && table.sample(column).stream().noneMatch(Numbers::isNumber)
          && table.sample(column).size() > 1) {
        throw table
            .source()
            .error(
                ("the column "
                        + Names.quote(header.get(column))
                        + " holds text such as "
                        + Names.some(table.sample(column), 1)
                        + ", not counts. ")
                    + "Name covariates with --covariate-columns, other columns with --ignore-columns,"
                    + " or the columns of a long table with --category-column and --count-column.");
      }
    }
    return found;
  }
}
