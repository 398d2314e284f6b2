package dev.covlda.spark.internal.input;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.InputSettings.Decimal;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.WholeNumbers;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Numbers;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Turns one partition's rows of counts and of covariates into its files. Units are sorted by name
 * and cells by category, so the order in which rows arrive leaves no trace.
 *
 * @param covariates the name of that table, or null without one
 * @param used the covariates that every unit needs
 */
record Joiner(
    String counts,
    @Nullable String covariates,
    Map<String, Integer> categories,
    List<ColumnSurvey.Typing> typings,
    int[] used,
    boolean dropIncomplete,
    boolean absentAsEmpty,
    PartFiles files)
    implements Serializable {

  /** Units to tell the user of: how many, and the first by name. */
  record Some(long count, String first) implements Serializable {
    static Some of(List<String> sorted) {
      return new Some(sorted.size(), sorted.isEmpty() ? "" : sorted.get(0));
    }

    Some plus(Some other) {
      boolean own = other.count == 0 || (count > 0 && first.compareTo(other.first) < 0);
      return new Some(count + other.count, own ? first : other.first);
    }
  }

  /** What a partition holds, and the units that lack a row, counts or a value. */
  record Facts(int units, int cells, long tokens, Some noRow, Some noCounts, Some incomplete)
      implements Serializable {}

  Facts join(int partition, Iterator<Row> countRows, Iterator<Row> covariateRows) {
    Map<String, LongArrayList> cells = readCells(countRows);
    Map<String, String[]> rows = readCovariates(covariateRows);
    TreeSet<String> all = new TreeSet<>(cells.keySet());
    all.addAll(rows.keySet());
    List<String> kept = new ArrayList<>();
    List<String> noRow = new ArrayList<>();
    List<String> noCounts = new ArrayList<>();
    List<String> incomplete = new ArrayList<>();
    for (String unit : all) {
      String[] row = rows.get(unit);
      if (row == null) {
        (covariates == null ? kept : noRow).add(unit);
        continue;
      }
      if (!cells.containsKey(unit)) {
        noCounts.add(unit);
      }
      if (absentAsEmpty || cells.containsKey(unit)) {
        (isComplete(unit, row) ? kept : incomplete).add(unit);
      }
    }
    PartCells.Builder builder = new PartCells.Builder();
    int[] totals = new int[kept.size()];
    for (int unit = 0; unit < totals.length; unit++) {
      LongArrayList own = cells.remove(kept.get(unit));
      totals[unit] =
          addUnit(builder, kept.get(unit), own == null ? new long[0] : own.toLongArray());
    }
    PartCells built = builder.build();
    files.save(partition, built, new PartRows(kept, columns(kept, rows), totals));
    return new Facts(
        kept.size(),
        built.count().length,
        IntStream.of(totals).asLongStream().sum(),
        Some.of(noRow),
        Some.of(noCounts),
        Some.of(incomplete));
  }

  /** Returns each unit's rows, with the category above the count in one number. */
  private Map<String, LongArrayList> readCells(Iterator<Row> rows) {
    Map<String, LongArrayList> cells = new HashMap<>();
    while (rows.hasNext()) {
      Row row = rows.next();
      String unit = Objects.requireNonNullElse(row.getString(0), "");
      Integer category = categories.get(row.getString(1));
      if (category == null) {
        throw new InputException(
            counts + " changed while it was read. Save it first, and read that.");
      }
      LongArrayList own = cells.get(unit);
      if (own == null) {
        own = new LongArrayList();
        cells.put(Source.requireName(counts, "unit", unit), own);
      }
      own.add((long) category << Integer.SIZE | count(unit, row));
    }
    return cells;
  }

  private int count(String unit, Row row) {
    Object cell = row.get(2);
    if (cell instanceof Long whole && whole >= 0 && whole <= Integer.MAX_VALUE) {
      return whole.intValue();
    }
    String text = Source.clean(cell == null ? null : cell.toString());
    double value = Numbers.parse(text.replace(',', '?'), Decimal.POINT);
    int count = WholeNumbers.of(value);
    if (count < 0) {
      throw new InputException(
          (counts + ", unit " + Names.quote(unit) + ", category " + Names.quote(row.getString(1)))
              + (": " + WholeNumbers.sparseProblem(text, value)));
    }
    return count;
  }

  private int addUnit(PartCells.Builder builder, String unit, long[] cells) {
    long total = Arrays.stream(cells).map(cell -> (int) cell).sum();
    if (total > Integer.MAX_VALUE) {
      throw new InputException(
          counts
              + ": unit "
              + Names.quote(unit)
              + " holds more than 2,147,483,647 tokens, which is the limit.");
    }
    Arrays.sort(cells);
    for (long cell : cells) {
      builder.add((int) (cell >>> Integer.SIZE), (int) cell);
    }
    builder.endUnit();
    return (int) total;
  }

  private Map<String, String[]> readCovariates(Iterator<Row> rows) {
    Map<String, String[]> byUnit = new HashMap<>();
    String table = String.valueOf(covariates);
    while (rows.hasNext()) {
      Row row = rows.next();
      String unit =
          Source.requireName(table, "id", Objects.requireNonNullElse(row.getString(0), ""));
      String[] cells = new String[typings.size()];
      Arrays.setAll(cells, column -> Source.clean(row.getString(column + 1)));
      IntStream.of(used).forEach(column -> Source.requireDecoded(table, cells[column]));
      if (byUnit.put(unit, cells) != null) {
        throw new InputException(
            table + ": the id " + Names.quote(unit) + " is repeated. Give each unit one row.");
      }
    }
    return byUnit;
  }

  private boolean isComplete(String unit, String[] row) {
    for (int column : used) {
      if (Cells.isMissing(row[column])) {
        if (dropIncomplete) {
          return false;
        }
        throw new InputException(
            (covariates + ", column " + Names.quote(typings.get(column).name()))
                + (": the value of unit " + Names.quote(unit) + " is missing.")
                + " Fill it in, leave the column out with --formula, or give --drop-incomplete.");
      }
    }
    return true;
  }

  private List<Column> columns(List<String> units, Map<String, String[]> rows) {
    List<Column> columns = new ArrayList<>();
    for (ColumnSurvey.Typing typing : typings) {
      int at = columns.size();
      List<String> cells =
          units.stream().map(unit -> Objects.requireNonNull(rows.get(unit))[at]).toList();
      columns.add(
          typing.kind() == Column.Kind.TEXT
              ? Column.ofTexts(typing.name(), cells.stream().map(typing::text).toList())
              : new Column(
                  typing.name(),
                  typing.kind(),
                  cells.stream().mapToDouble(typing::number).toArray(),
                  List.of()));
    }
    return columns;
  }
}
