package dev.covlda.io.internal.input.layout;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.convention.Roles;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Numbers;
import dev.covlda.io.internal.input.table.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sets aside the columns of a table that are covariates or are to be ignored. */
final class TableColumns {
  private static final Set<String> REMARKS =
      Set.of("note", "notes", "comment", "comments", "remark", "remarks");

  private final Table table;
  private final InputSettings settings;
  private final Set<Integer> free;
  private final Set<Integer> covariates = new LinkedHashSet<>();
  private final Set<Integer> optional = new HashSet<>();

  TableColumns(Table table, Roles roles) {
    this.table = table;
    settings = table.source().reading().settings();
    Boolean header = settings.header == null ? roles.hasHeader : settings.header;
    if (!table.hasSureHeader() && (header == null ? lacksHeader() : !header)) {
      table.dropHeader(roles.header);
    }
    table.requireRows();
    free = new LinkedHashSet<>(table.columns());
    free.removeAll(named(settings.ignoredColumns));
    covariates.addAll(named(settings.covariateColumns));
    free.removeAll(covariates);

    for (int column : List.copyOf(free)) {
      boolean wanted = table.header().get(column).equalsIgnoreCase(settings.categoryColumn);
      if (free.size() > 2
          && !wanted
          && REMARKS.contains(Cells.key(table.header().get(column)))
          && !table.holdsNumbers(column)) {
        leaveOut(List.of(column));
      }
    }
  }

  /** Tells a first row of counts from a header of numbers, such as years or OTU ids. */
  private boolean lacksHeader() {
    List<String> header = table.header();
    List<Integer> columns = table.columns();
    String corner = header.get(columns.get(0));
    if (corner.isEmpty() || Cells.isIdName(corner) || corner.startsWith("#")) {
      return false;
    }
    List<String> numbers = new ArrayList<>();
    for (int column : columns) {
      if (Numbers.isNumber(header.get(column))) {
        numbers.add(header.get(column));
      } else if (Cells.isWord(header.get(column)) && !table.holdsWords(column)) {
        return false;
      }
    }
    boolean triple =
        columns.size() == 3
            && Cells.isWord(header.get(columns.get(1)))
            && Numbers.isNumber(header.get(columns.get(2)));
    boolean recurs = Cells.isWord(corner) && table.sample(columns.get(0)).contains(corner);
    if (recurs || !Names.repeated(numbers).isEmpty() || triple) {
      table
          .source()
          .note(
              "there is no header, so the first row was read as counts. --header says otherwise.");
      return true;
    } else if (numbers.isEmpty()
        || (numbers.size() > 3 && ascend(numbers))
        || (numbers.size() > 2 && Axis.areRowNumbers(numbers))
        || numbers.stream().allMatch(name -> name.matches("(19|20)\\d\\d"))) {
      return false;
    }
    throw table
        .source()
        .error(
            "the first row, "
                + Names.some(header)
                + ", may be names or counts. Give --header or --no-header.");
  }

  static boolean ascend(List<String> numbers) {
    double[] values =
        numbers.stream().mapToDouble(n -> Numbers.parse(n, InputSettings.Decimal.POINT)).toArray();
    return IntStream.range(1, values.length).allMatch(i -> values[i - 1] < values[i]);
  }

  /** Finds columns given as names, ranges {@code first:last}, or with a * at either end. */
  Set<Integer> named(List<String> patterns) {
    Set<Integer> found = new LinkedHashSet<>();
    List<String> header = table.header();
    for (String pattern : patterns) {
      int colon = pattern.indexOf(':');
      List<Integer> matching =
          IntStream.range(0, header.size())
              .filter(c -> Names.matches(header.get(c), pattern))
              .boxed()
              .toList();
      if (header.contains(pattern)) {
        found.add(table.column(pattern));
      } else if (!matching.isEmpty()) {
        found.addAll(matching);
      } else if (colon > 0) {
        int from = table.column(pattern.substring(0, colon));
        int to = table.column(pattern.substring(colon + 1));
        IntStream.rangeClosed(Math.min(from, to), Math.max(from, to)).forEach(found::add);
      } else {
        found.add(table.column(pattern));
      }
    }
    return found;
  }

  List<String> names(List<Integer> columns) {
    return columns.stream().map(table.header()::get).toList();
  }

  /** Returns the columns that have no role yet. */
  List<Integer> free() {
    return List.copyOf(free);
  }

  /** Returns whether a column is the unnamed row numbers that R and pandas write. */
  boolean isRowNumbers(int column) {
    return table.header().get(column).isEmpty() && Axis.areRowNumbers(table.sample(column));
  }

  void take(int column) {
    free.remove(column);
  }

  /** Leaves out those of the columns that have no role yet, and says so. */
  void leaveOut(Collection<Integer> columns) {
    List<Integer> left = columns.stream().filter(free::remove).toList();
    if (!left.isEmpty()) {
      table
          .source()
          .note(
              left.size() == 1
                  ? "left out the column " + Names.some(names(left)) + ", which holds no counts."
                  : "left out the columns "
                      + Names.some(names(left), 8)
                      + ", which hold no counts.");
    }
  }

  /** Makes covariates of columns that the user did not name as such. */
  void setAside(List<Integer> columns) {
    columns.forEach(this::take);
    covariates.addAll(columns);
    optional.addAll(columns);
    if (!columns.isEmpty()) {
      table
          .source()
          .note(
              "did not count "
                  + Names.some(names(columns))
                  + ", which tells of the survey and not of what it found. --count-columns says otherwise.");
    }
  }

  /** Keeps only the --count-columns free. The rest are covariates, unless something else is. */
  void keepCountColumns() {
    Set<Integer> counts = named(settings.countColumns);
    List<Integer> rest = free.stream().filter(column -> !counts.contains(column)).toList();
    if (covariates.isEmpty()
        && settings.covariates == null
        && !Boolean.TRUE.equals(settings.unitsInColumns)) {
      covariates.addAll(rest);
      rest.forEach(this::take);
    }
    leaveOut(rest);
  }

  /** Returns an empty collector of the covariate columns, or null if there are none. */
  @Nullable RawCovariates covariates() {
    if (covariates.isEmpty()) {
      return null;
    }
    RawCovariates collector = new RawCovariates(table, List.copyOf(covariates));
    collector.markOptional(optional);
    return collector;
  }
}
