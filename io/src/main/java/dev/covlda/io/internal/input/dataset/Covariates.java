package dev.covlda.io.internal.input.dataset;

import static dev.covlda.io.internal.input.Names.amount;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.formula.Formula;
import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.DeclaredFactor;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.covariates.ColumnTyper;
import dev.covlda.io.internal.input.covariates.ColumnTyper.Typed;
import dev.covlda.io.internal.input.covariates.Ids;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Numbers;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Covariates in the units' order: types their columns, and checks those that a formula uses. */
public final class Covariates {
  /** Text with more levels than this, and fewer than two units in each, names units. */
  private static final int MANY_LEVELS = 20;

  private final List<String> unitNames;
  private final List<Origin> origins = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final List<Typed> typed = new ArrayList<>();
  private final Map<Integer, String> unsuitable = new LinkedHashMap<>();
  private final Map<String, DeclaredFactor> factors = new HashMap<>();
  private final List<Source> sources;

  /** Where a column came from. */
  private record Origin(RawCovariates table, ColumnTyper typer, int column) {
    Source source() {
      return table.table().source();
    }

    List<String> cells() {
      return table.cells(column);
    }
  }

  /** Types every column by what it holds. */
  public Covariates(Join.Joined joined) {
    unitNames = joined.unitNames();
    sources = joined.tables().stream().map(raw -> raw.table().source()).toList();
    for (RawCovariates raw : joined.tables()) {
      ColumnTyper typer = new ColumnTyper(raw);
      List<String> given = raw.names();
      for (int column = 0; column < given.size(); column++) {
        int index = names.size();
        String name =
            given.get(column).isEmpty() ? "(unnamed " + (index + 1) + ")" : given.get(column);
        names.add(name);
        origins.add(new Origin(raw, typer, column));
        typed.add(typer.convert(column, name, typer.kindOf(column)));
        DeclaredFactor factor = raw.declared(column).factor();
        if (factor != null) {
          factors.put(name, factor);
        }
        if (raw.isOptional(column)) {
          unsuitable.put(index, "is a covariate only where --formula names it");
        } else if (distinctValues(typed.get(index).column()) < 2) {
          unsuitable.put(index, "is constant");
        } else if (given.get(column).isEmpty() || isIdLike(index)) {
          unsuitable.put(index, "looks like ids");
        }
      }
    }
  }

  private static long distinctValues(Column column) {
    return column.isNumeric()
        ? Arrays.stream(column.numbers()).filter(x -> !Double.isNaN(x)).distinct().limit(2).count()
        : column.texts().stream().filter(text -> !text.isEmpty()).distinct().count();
  }

  private boolean isIdLike(int index) {
    Column column = typed.get(index).column();
    List<String> cells = origins.get(index).cells();
    if (column.isNumeric() || typed.get(index).problem() != null) {
      boolean counter =
          column.name().matches("(?i)x|v1|row|no\\.?|nr\\.?|#") && Axis.areRowNumbers(cells);
      return counter || (Cells.isIdName(column.name()) && Ids.couldBeIds(cells));
    }
    long levels = distinctValues(column);
    long present = column.texts().stream().filter(text -> !text.isEmpty()).count();
    return (levels == present && levels > 2) || (levels > MANY_LEVELS && 2 * levels > present);
  }

  /** Returns the columns that stand for "every covariate". */
  public List<String> suitableColumns() {
    return IntStream.range(0, names.size())
        .filter(i -> !unsuitable.containsKey(i))
        .mapToObj(names::get)
        .toList();
  }

  /** Says which columns "every covariate" leaves out. */
  public void noteUnsuitable() {
    unsuitable.forEach(
        (index, why) ->
            origins
                .get(index)
                .source()
                .note(
                    "left out the column "
                        + Names.quote(names.get(index))
                        + ", which "
                        + why
                        + "."));
  }

  /** Checks the columns of a new fit's formula. */
  public void check(Formula formula) {
    formula.removedNames().forEach(this::indexOf);
    for (String variable : formula.variables()) {
      int index = indexOf(variable);
      Origin origin = origins.get(index);
      Source source = origin.source();
      if (!names.get(index).equals(variable)) {
        source.note(
            "took the column "
                + Names.quote(names.get(index))
                + " for "
                + Names.quote(variable)
                + ".");
      }
      if (formula.needsTextFor(variable, typed.get(index).column())) {
        typed.set(index, origin.typer.convert(origin.column, names.get(index), Column.Kind.TEXT));
      }
      Column column =
          formula.makesFactorOf(variable) ? typed.get(index).column() : typed.get(index).checked();
      if (column.kind() == Column.Kind.DATE) {
        String what =
            origin.typer.holdsSerialDates(origin.column) ? "spreadsheet serial dates" : "dates";
        source.note(
            "read the " + what + " in " + Names.quote(variable) + " as days since 1970-01-01.");
      } else if (!column.isNumeric()) {
        noteLevels(column, source);
      }
    }
  }

  /** Retypes the columns that a fit used as they were in that fit. */
  public void check(DesignCoding coding) {
    for (String variable : coding.variables()) {
      int index = indexOf(variable);
      Origin origin = origins.get(index);
      List<String> levels = coding.levels(variable);
      Column column =
          coding.kind(variable) == Column.Kind.TEXT
              ? origin.typer.texts(
                  origin.column, names.get(index), levels.isEmpty() || levels.contains("TRUE"))
              : origin
                  .typer
                  .convert(origin.column, names.get(index), coding.kind(variable))
                  .checked();
      typed.set(index, new Typed(column, null));
    }
  }

  private static void noteLevels(Column column, Source source) {
    Map<String, String> byKey = new HashMap<>();
    List<String> alike = new ArrayList<>();
    List<String> levels =
        column.texts().stream().filter(text -> !text.isEmpty()).distinct().toList();
    for (String level : levels) {
      String key =
          Normalizer.normalize(level, Normalizer.Form.NFKC)
              .toLowerCase(Locale.ROOT)
              .replaceAll("\\s|\\.$", "");
      String twin = byKey.putIfAbsent(key, level);
      if (twin != null && alike.size() < 5) {
        alike.add(Names.quote(twin) + " and " + Names.quote(level));
      }
    }
    String name = Names.quote(column.name());
    if (!alike.isEmpty()) {
      source.note(
          ("in "
                  + name
                  + ", the levels "
                  + String.join(", ", alike)
                  + " differ only in case, spacing or a full stop. ")
              + "They count as different levels: spell them alike if they are one.");
    }
    if (levels.stream().anyMatch(Numbers::isZeroPadded)) {
      source.note(
          name
              + " has leading zeros, so it was read as text. as.numeric() in --formula makes it a number.");
    }
  }

  /**
   * Returns the units that have a value of every variable.
   *
   * @throws InputException at the first missing value, unless such units are to be dropped
   */
  public int[] completeUnits(List<String> variables) {
    Source source = sources.get(sources.size() - 1);
    boolean[] incomplete = new boolean[unitNames.size()];
    for (String variable : variables) {
      int index = indexOf(variable);
      int[] missing =
          IntStream.range(0, incomplete.length)
              .filter(typed.get(index).column()::isMissing)
              .toArray();
      if (missing.length > 0 && !source.reading().settings().dropIncomplete) {
        Origin origin = origins.get(index);
        String cell = origin.cells().get(missing[0]);
        throw origin.table.error(
            missing[0],
            origin.column,
            ("the value of unit "
                    + Names.quote(unitNames.get(missing[0]))
                    + " is missing ("
                    + (cell.isEmpty() ? "blank" : Names.quote(cell))
                    + ")")
                + (missing.length > 1
                    ? ", as it is for " + amount(missing.length - 1L, "other unit")
                    : "")
                + ". Fill it in, leave the column out with --formula, or give --drop-incomplete.");
      }
      IntStream.of(missing).forEach(unit -> incomplete[unit] = true);
    }
    List<String> dropped =
        IntStream.range(0, incomplete.length)
            .filter(u -> incomplete[u])
            .mapToObj(unitNames::get)
            .toList();
    if (dropped.size() == incomplete.length) {
      throw source.error(
          "every unit lacks a value of "
              + Names.some(variables)
              + ". Use fewer columns in --formula.");
    } else if (!dropped.isEmpty()) {
      source.note(
          "dropped "
              + amount(dropped.size(), "unit")
              + " with a missing value: "
              + Names.some(dropped)
              + ".");
    }
    return IntStream.range(0, incomplete.length).filter(unit -> !incomplete[unit]).toArray();
  }

  /** Returns every column, used or not. */
  public CovariateTable table() {
    return new CovariateTable(unitNames, typed.stream().map(Typed::column).toList(), factors);
  }

  private int indexOf(String variable) {
    return Names.require(
        names,
        variable,
        sources.stream().map(Source::toString).distinct().collect(Collectors.joining(" or ")));
  }
}
