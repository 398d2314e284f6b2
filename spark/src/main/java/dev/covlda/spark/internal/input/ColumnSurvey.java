package dev.covlda.spark.internal.input;

import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.InputSettings.DateOrder;
import dev.covlda.io.internal.input.InputSettings.Decimal;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Dates;
import dev.covlda.io.internal.input.table.Numbers;
import java.io.Serializable;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a column of covariates holds, gathered part by part, and the kind that follows. */
final class ColumnSurvey implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Text with more levels than this, and fewer than two units in each, names units. */
  private static final int MANY_LEVELS = 20;

  private record Cell(String unit, String text) implements Serializable {}

  /** Up to one more than a design could hold. */
  private final Set<String> levels = new HashSet<>();

  private long present;
  private long numbers;
  private long dates;
  private long truths;
  private boolean zeroPadded;
  private @Nullable Cell notNumber;
  private @Nullable Cell notDate;

  void add(String unit, String cell) {
    if (Cells.isMissing(cell)) {
      return;
    }
    present++;
    addLevel(cell);
    Cell here = new Cell(unit, cell);
    boolean plain = !Double.isNaN(number(cell));
    if (plain || Numbers.isNumber(cell)) {
      numbers++;
      zeroPadded |= Numbers.isZeroPadded(cell);
      notNumber = plain ? notNumber : first(notNumber, here);
      notDate = first(notDate, here);
      return;
    }
    notNumber = first(notNumber, here);
    truths += cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false") ? 1 : 0;
    double dayFirst = Dates.parse(cell, DateOrder.DMY);
    double monthFirst = Dates.parse(cell, DateOrder.MDY);
    dates += Double.isNaN(dayFirst) && Double.isNaN(monthFirst) ? 0 : 1;
    notDate = dayFirst == monthFirst ? notDate : first(notDate, here);
  }

  /** A comma may be a decimal mark or group thousands, so it is refused. */
  private static double number(String cell) {
    return cell.indexOf(',') >= 0 ? Double.NaN : Numbers.parse(cell, Decimal.POINT);
  }

  private void addLevel(String cell) {
    if (levels.size() <= Limits.DESIGN_WIDTH) {
      levels.add(cell);
    }
  }

  /** The same cell is named whatever the order of the rows. */
  private static @Nullable Cell first(@Nullable Cell one, @Nullable Cell other) {
    return one == null || (other != null && other.unit.compareTo(one.unit) < 0) ? other : one;
  }

  void add(ColumnSurvey other) {
    other.levels.forEach(this::addLevel);
    present += other.present;
    numbers += other.numbers;
    dates += other.dates;
    truths += other.truths;
    zeroPadded |= other.zeroPadded;
    notNumber = first(notNumber, other.notNumber);
    notDate = first(notDate, other.notDate);
  }

  /** Returns the kind that at least half of the values have. */
  private Column.Kind usualKind() {
    if (2 * numbers >= present) {
      return zeroPadded ? Column.Kind.TEXT : Column.Kind.NUMBER;
    }
    return 2 * dates >= present ? Column.Kind.DATE : Column.Kind.TEXT;
  }

  /** Returns what is wrong with the column. It matters only if the column is used. */
  @Nullable String problem() {
    Column.Kind kind = usualKind();
    if (kind == Column.Kind.NUMBER && notNumber != null) {
      return place(notNumber)
          + " is not a number, in a column of numbers. Write a plain number with a decimal point, or NA. If the values are levels, use factor() in --formula.";
    }
    return kind == Column.Kind.DATE && notDate != null
        ? place(notDate)
            + " is not a date beyond doubt, in a column of dates. Write it as 2024-01-31, or NA."
        : null;
  }

  private static String place(Cell cell) {
    return "unit " + Names.quote(cell.unit) + ": " + Names.quote(cell.text);
  }

  /** Returns why "every covariate" leaves the column out, or null if it does not. */
  @Nullable String unsuitable(String name) {
    int distinct = levels.size();
    if (distinct < 2) {
      return "is constant";
    }
    boolean tooMany = distinct > Limits.DESIGN_WIDTH;
    boolean ids =
        usualKind() == Column.Kind.TEXT
            ? tooMany
                || (distinct == present && distinct > 2)
                || (distinct > MANY_LEVELS && 2L * distinct > present)
            : Cells.isIdName(name) && (tooMany || distinct == present);
    return ids ? "looks like ids" : null;
  }

  Typing typing(String name) {
    return new Typing(name, problem() == null ? usualKind() : Column.Kind.TEXT, truths == present);
  }

  /**
   * How a column's cells are converted.
   *
   * @param logical whether its texts are all true or false, in any case
   */
  record Typing(String name, Column.Kind kind, boolean logical) implements Serializable {
    double number(String cell) {
      return kind == Column.Kind.DATE
          ? Dates.parse(cell, DateOrder.DMY)
          : ColumnSurvey.number(cell);
    }

    String text(String cell) {
      if (Cells.isMissing(cell)) {
        return "";
      }
      return logical ? cell.toUpperCase(Locale.ROOT) : cell;
    }
  }
}
