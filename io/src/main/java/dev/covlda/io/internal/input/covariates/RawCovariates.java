package dev.covlda.io.internal.input.covariates;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Declared;
import dev.covlda.io.internal.input.table.Numbers;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Some columns of a table as text, with the line that each row came from. */
public final class RawCovariates {
  private static final int SHARED_TEXTS = 10_000;

  private final Table table;
  private final List<Integer> columns;
  private final List<List<String>> cells = new ArrayList<>();
  private final LongArrayList lines = new LongArrayList();
  private final Map<String, String> shared = new HashMap<>();
  private Set<Integer> optional = Set.of();

  /** Starts with no rows. */
  public RawCovariates(Table table, List<Integer> columns) {
    this.table = table;
    this.columns = columns;
    columns.forEach(column -> cells.add(new ArrayList<>()));
    table.requireDistinct(names().stream().filter(name -> !name.isEmpty()).toList());
  }

  /** Reads a whole table. */
  public static RawCovariates read(Table table) {
    table.requireRows();
    List<String> header = table.header();
    List<Integer> numeric = table.columns().stream().filter(table::holdsNumbers).toList();
    if (!numeric.isEmpty()
        && !table.hasSureHeader()
        && numeric.stream().allMatch(column -> Numbers.isNumber(header.get(column)))
        && header.stream()
            .noneMatch(name -> name.isEmpty() || Cells.isIdName(name) || name.equals("category"))) {
      throw table
          .source()
          .error(
              "the first row, "
                  + Names.some(header)
                  + ", looks like values. Add a header that names the columns.");
    }
    RawCovariates raw = new RawCovariates(table, table.columns());
    for (Row row = table.next(); row != null; row = table.next()) {
      raw.add(row);
    }
    return raw;
  }

  public void add(Row row) {
    lines.add(row.line());
    for (int i = 0; i < columns.size(); i++) {
      String text = value(row, i);
      // Levels repeat, and one string serves for all their rows.
      cells
          .get(i)
          .add(
              shared.size() < SHARED_TEXTS
                  ? shared.computeIfAbsent(text, t -> t)
                  : shared.getOrDefault(text, text));
    }
  }

  private String value(Row row, int column) {
    String text = row.text(columns.get(column));
    return declared(column).missing().contains(text) ? "" : text;
  }

  /** Returns what the file says about a column. */
  public Declared declared(int column) {
    return table.declared(columns.get(column));
  }

  /** Adds a unit's first row of a long table, or checks that a later one agrees with it. */
  public void addOrCheck(int unit, Row row) {
    if (unit == rows()) {
      add(row);
    }
    for (int i = 0; i < columns.size(); i++) {
      String known = cells.get(i).get(unit);
      if (!row.is(columns.get(i), known) && !row.text(columns.get(i)).equals(known)) {
        throw table.error(
            row,
            columns.get(i),
            (Names.quote(row.text(columns.get(i)))
                    + " differs from "
                    + Names.quote(known)
                    + " on line ")
                + (lines.getLong(unit) + ". A covariate has one value for each unit."));
      }
    }
  }

  /** Returns the given rows, in that order. A row of -1 is blank, and is placed at line 0. */
  public RawCovariates select(int[] rows) {
    RawCovariates selected = new RawCovariates(table, columns);
    for (int i = 0; i < columns.size(); i++) {
      List<String> all = cells.get(i);
      selected.cells.set(
          i, IntStream.of(rows).mapToObj(row -> row < 0 ? "" : all.get(row)).toList());
    }
    IntStream.of(rows).forEach(row -> selected.lines.add(row < 0 ? 0 : lines.getLong(row)));
    selected.optional = optional;
    return selected;
  }

  /** Returns all columns but one. A column of -1 is none. */
  public RawCovariates without(int column) {
    return keeping(i -> i != column);
  }

  /** Returns the columns that pass a test. */
  public RawCovariates keeping(IntPredicate test) {
    List<Integer> kept = IntStream.range(0, columns.size()).filter(test).boxed().toList();
    RawCovariates rest = new RawCovariates(table, kept.stream().map(columns::get).toList());
    for (int i = 0; i < kept.size(); i++) {
      rest.cells.set(i, cells.get(kept.get(i)));
    }
    rest.lines.addAll(lines);
    rest.optional = optional;
    return rest;
  }

  /** Marks columns of the table that nobody called covariates, so that only a formula uses them. */
  public void markOptional(Set<Integer> tableColumns) {
    optional = tableColumns;
  }

  public boolean isOptional(int column) {
    return optional.contains(columns.get(column));
  }

  public Table table() {
    return table;
  }

  public int rows() {
    return lines.size();
  }

  /** Returns the columns' names. An unnamed column has an empty one. */
  public List<String> names() {
    return columns.stream().map(table.header()::get).toList();
  }

  public List<String> cells(int column) {
    return cells.get(column);
  }

  long line(int row) {
    return lines.getLong(row);
  }

  /** Returns a refusal that names a cell. */
  public InputException error(int row, int column, String problem) {
    long line = lines.getLong(row);
    return line == 0
        ? table.source().error("column " + Names.quote(names().get(column)) + ": " + problem)
        : table.error(line, columns.get(column), problem);
  }
}
