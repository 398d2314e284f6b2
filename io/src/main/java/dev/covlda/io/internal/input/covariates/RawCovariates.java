package dev.covlda.io.internal.input.covariates;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Numbers;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Some columns of a table as text, with the line that each row came from. */
public final class RawCovariates {
  private static final int SHARED_TEXTS = 10_000;

  private final Table table;
  private final List<Integer> columns;
  private final List<List<String>> cells = new ArrayList<>();
  private final LongArrayList lines = new LongArrayList();
  private final Map<String, String> shared = new HashMap<>();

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
      String text = row.text(columns.get(i));
      // Levels repeat, and one string serves for all their rows.
      cells
          .get(i)
          .add(
              shared.size() < SHARED_TEXTS
                  ? shared.computeIfAbsent(text, t -> t)
                  : shared.getOrDefault(text, text));
    }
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

  /** Returns the given rows, in that order. */
  public RawCovariates select(int[] rows) {
    RawCovariates selected = new RawCovariates(table, columns);
    for (int i = 0; i < columns.size(); i++) {
      selected.cells.set(i, Names.select(cells.get(i), rows));
    }
    IntStream.of(rows).forEach(row -> selected.lines.add(lines.getLong(row)));
    return selected;
  }

  /** Returns all columns but one. A column of -1 is none. */
  public RawCovariates without(int column) {
    List<Integer> kept =
        IntStream.range(0, columns.size()).filter(i -> i != column).boxed().toList();
    RawCovariates rest = new RawCovariates(table, kept.stream().map(columns::get).toList());
    for (int i = 0; i < kept.size(); i++) {
      rest.cells.set(i, cells.get(kept.get(i)));
    }
    rest.lines.addAll(lines);
    return rest;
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
    return table.error(lines.getLong(row), columns.get(column), problem);
  }
}
