package dev.covlda.io.internal.input.covariates;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.InputSettings.DateOrder;
import dev.covlda.io.internal.input.InputSettings.Decimal;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Dates;
import dev.covlda.io.internal.input.table.DecimalMark;
import dev.covlda.io.internal.input.table.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides whether a column holds numbers, dates or text, and converts it. */
public final class ColumnTyper {
  /** Cells that settle a column's kind. The rest are then checked against it. */
  private static final int JUDGED = 2_000;

  private static final int MOST_DOSES = 10;
  private static final int SERIAL_OF_1970 = 25_569;
  private static final int DAYS_TO_2100 = 47_482;
  private static final Pattern DATE_NAME =
      Pattern.compile("(?i:(?<![a-z])(date|datum)(?![a-z]))|[a-z]Date");

  /** A number that someone has dressed up: 12%, $5, (3.5), 4- or 3 kg. */
  private static final Pattern DRESSED =
      Pattern.compile(
          "[\\p{Sc}(] ?-?[\\d.,]+\\)?|-?[\\d.,]+ ?[%\\p{Sc}-]|-?[\\d.,]+ [\\p{L}°/]{1,4}");

  private final RawCovariates table;
  private final InputSettings settings;
  private @Nullable DecimalMark tableMark;

  /**
   * A column, and what is wrong with it. A problem matters only if the column is used, so until
   * then the column is text.
   */
  public record Typed(Column column, @Nullable InputException problem) {
    /** Returns the column, or throws its problem. */
    public Column checked() {
      if (problem != null) {
        throw problem;
      }
      return column;
    }
  }

  public ColumnTyper(RawCovariates table) {
    this.table = table;
    settings = table.table().source().reading().settings();
  }

  /** Returns the kind that the file declares, or else that at least half of the values have. */
  public Column.Kind kindOf(int column) {
    Column.Kind declared = table.declared(column).kind();
    if (declared != null) {
      return declared;
    }
    List<String> all = table.cells(column);
    int step = Math.max(1, all.size() / JUDGED);
    List<String> cells =
        IntStream.iterate(0, row -> row < all.size(), row -> row + step)
            .mapToObj(all::get)
            .filter(cell -> !Cells.isMissing(cell))
            .toList();
    // A few doses such as "5 mg" are levels; many are measurements.
    boolean varied = cells.stream().distinct().count() > MOST_DOSES;
    if (cells.isEmpty()) {
      return all.stream().anyMatch(Cells::isWord) ? Column.Kind.TEXT : Column.Kind.NUMBER;
    } else if (mostly(
        cells, cell -> Numbers.isNumber(cell) || (varied && DRESSED.matcher(cell).matches()))) {
      if (holdsSerialDates(column)) {
        return Column.Kind.DATE;
      }
      return all.stream().anyMatch(Numbers::isZeroPadded) ? Column.Kind.TEXT : Column.Kind.NUMBER;
    }
    return mostly(cells, ColumnTyper::isDate) ? Column.Kind.DATE : Column.Kind.TEXT;
  }

  /** Returns whether a column named as dates holds a spreadsheet's day numbers for 1970 to 2099. */
  public boolean holdsSerialDates(int column) {
    return DATE_NAME.matcher(table.names().get(column)).find()
        && table.cells(column).stream()
            .filter(cell -> !Cells.isMissing(cell))
            .mapToDouble(ColumnTyper::serialDay)
            .allMatch(day -> day >= 0 && day < DAYS_TO_2100);
  }

  private static double serialDay(String cell) {
    return Numbers.parse(cell, Decimal.POINT) - SERIAL_OF_1970;
  }

  private static boolean isDate(String cell) {
    return cell.chars().anyMatch(Character::isDigit)
        && (!Double.isNaN(Dates.parse(cell, DateOrder.DMY))
            || !Double.isNaN(Dates.parse(cell, DateOrder.MDY)));
  }

  private static boolean mostly(List<String> cells, Predicate<String> test) {
    return 2 * cells.stream().filter(test).count() >= cells.size();
  }

  /** Converts a column to a kind. */
  public Typed convert(int column, String name, Column.Kind kind) {
    try {
      return new Typed(
          switch (kind) {
            case NUMBER -> Column.ofNumbers(name, numbers(column));
            case DATE -> Column.ofDates(name, dates(column));
            case TEXT -> texts(column, name, true);
          },
          null);
    } catch (InputException problem) {
      return new Typed(texts(column, name, true), problem);
    }
  }

  /** Returns a column as text. True and false in any case may become R's TRUE and FALSE. */
  public Column texts(int column, String name, boolean logical) {
    boolean literal = table.declared(column).kind() == Column.Kind.TEXT;
    List<String> cells =
        table.cells(column).stream()
            .map(cell -> !literal && Cells.isMissing(cell) ? "" : cell)
            .toList();
    boolean truths =
        logical
            && table.declared(column).factor() == null
            && cells.stream()
                .allMatch(
                    c -> c.isEmpty() || c.equalsIgnoreCase("true") || c.equalsIgnoreCase("false"));
    return Column.ofTexts(
        name, truths ? cells.stream().map(c -> c.toUpperCase(Locale.ROOT)).toList() : cells);
  }

  /** Returns a column's cells, respelling the numbers that a comma-separated file would change. */
  public List<String> withDecimalPoints(int column) {
    List<String> cells = table.cells(column);
    boolean safe = table.table().impliesPoint(",") && settings.decimal == null;
    if (safe
        || cells.stream().noneMatch(DecimalMark::isAmbiguous)
        || kindOf(column) != Column.Kind.NUMBER) {
      return cells;
    }
    double[] values = numbers(column);
    return Arrays.stream(values).mapToObj(x -> Double.isNaN(x) ? "" : Names.number(x)).toList();
  }

  private double[] numbers(int column) {
    List<String> cells = table.cells(column);
    Decimal mark = markOf(column);
    double[] values = new double[cells.size()];
    for (int row = 0; row < values.length; row++) {
      String cell = cells.get(row);
      values[row] = Numbers.parse(cell, mark);
      if (Double.isNaN(values[row]) && !Cells.isMissing(cell)) {
        throw table.error(
            row,
            column,
            Numbers.isNumber(cell)
                ? Names.quote(cell)
                    + " has another decimal mark than the rest. Use one mark throughout, or check --decimal."
                : Names.quote(cell)
                    + " is not a number, in a column of numbers. Write a plain number or NA. If the values are levels, use factor() in --formula.");
      }
    }
    return values;
  }

  /**
   * The column's own cells decide. Where a cell is in doubt, so do the flag and the other columns.
   */
  private Decimal markOf(int column) {
    List<String> cells = table.cells(column);
    Decimal own = new DecimalMark().weigh(cells).verdict();
    int row =
        IntStream.range(0, cells.size())
            .filter(i -> DecimalMark.isAmbiguous(cells.get(i)))
            .findFirst()
            .orElse(-1);
    if (row < 0) {
      return own == null ? Decimal.POINT : own;
    } else if (settings.decimal != null) {
      return settings.decimal;
    }
    String cell = cells.get(row);
    Decimal mark = own == null ? tableMark() : own;
    Decimal usual = table.table().usualDecimal();
    // One slip such as 4,5 must not turn a column of 4.522 into thousands.
    boolean contested = mark != usual && cell.indexOf(usual == Decimal.POINT ? '.' : ',') >= 0;
    if (mark == null ? !table.table().impliesPoint(cell) : contested) {
      throw table.error(row, column, DecimalMark.question(cell));
    }
    return mark == null ? Decimal.POINT : mark;
  }

  private @Nullable Decimal tableMark() {
    if (tableMark == null) {
      tableMark = new DecimalMark();
      for (int other = 0; other < table.names().size(); other++) {
        tableMark.weigh(table.cells(other));
      }
    }
    return tableMark.verdict();
  }

  private double[] dates(int column) {
    List<String> cells = table.cells(column);
    if (holdsSerialDates(column)) {
      return cells.stream().mapToDouble(ColumnTyper::serialDay).toArray();
    }
    DateOrder chosen = settings.dateOrder;
    double[] days = parse(cells, chosen == null ? DateOrder.DMY : chosen);
    if (chosen == null) {
      double[] monthFirst = parse(cells, DateOrder.MDY);
      long difference = failures(days) - failures(monthFirst);
      int row = Arrays.mismatch(days, monthFirst);
      if (difference == 0
          && row >= 0
          && !Double.isNaN(days[row])
          && !Double.isNaN(monthFirst[row])) {
        throw table.error(
            row,
            column,
            Names.quote(cells.get(row))
                + " may have the day or the month first, and no other date settles it. Give --date-order dmy or mdy.");
      }
      days = difference > 0 ? monthFirst : days;
    }
    for (int row = 0; row < days.length; row++) {
      if (Double.isNaN(days[row]) && !Cells.isMissing(cells.get(row))) {
        throw table.error(
            row,
            column,
            Names.quote(cells.get(row))
                + " is not a date like the others in its column. Write it as 2024-01-31, or NA.");
      }
    }
    return days;
  }

  private static double[] parse(List<String> cells, DateOrder order) {
    return cells.stream().mapToDouble(cell -> Dates.parse(cell, order)).toArray();
  }

  private static long failures(double[] days) {
    return Arrays.stream(days).filter(Double::isNaN).count();
  }
}
