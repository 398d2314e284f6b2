package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Numbers;
import dev.covlda.io.internal.input.table.Table;
import java.util.ArrayList;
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

  TableColumns(Table table) {
    this.table = table;
    settings = table.source().reading().settings();
    if (settings.header == null ? lacksHeader() : !settings.header) {
      table.dropHeader();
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
        leaveOut(column);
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

  /** Finds columns given as names, as ranges {@code first:last}, or as prefixes {@code sp*}. */
  Set<Integer> named(List<String> patterns) {
    Set<Integer> found = new LinkedHashSet<>();
    List<String> header = table.header();
    for (String pattern : patterns) {
      int colon = pattern.indexOf(':');
      String prefix = pattern.endsWith("*") ? pattern.substring(0, pattern.length() - 1) : null;
      if (header.contains(pattern)) {
        found.add(table.column(pattern));
      } else if (colon > 0) {
        int from = table.column(pattern.substring(0, colon));
        int to = table.column(pattern.substring(colon + 1));
        IntStream.rangeClosed(Math.min(from, to), Math.max(from, to)).forEach(found::add);
      } else if (prefix != null && header.stream().anyMatch(name -> name.startsWith(prefix))) {
        IntStream.range(0, header.size())
            .filter(c -> header.get(c).startsWith(prefix))
            .forEach(found::add);
      } else {
        found.add(table.column(pattern));
      }
    }
    return found;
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

  void leaveOut(int column) {
    take(column);
    table
        .source()
        .note(
            "left out the column "
                + Names.quote(table.header().get(column))
                + ", which holds no counts.");
  }

  /** Keeps only the --count-columns free. The rest are covariates, unless those were named. */
  void keepCountColumns() {
    if (!settings.countColumns.isEmpty()) {
      Set<Integer> counts = named(settings.countColumns);
      if (covariates.isEmpty() && settings.covariates == null) {
        free.stream().filter(column -> !counts.contains(column)).forEach(covariates::add);
      }
      free.retainAll(counts);
    }
  }

  /** Returns an empty collector of the covariate columns, or null if there are none. */
  @Nullable RawCovariates covariates() {
    return covariates.isEmpty() ? null : new RawCovariates(table, List.copyOf(covariates));
  }
}
