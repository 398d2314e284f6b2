package dev.covlda.io.internal.input.table;

import dev.covlda.io.internal.input.InputSettings.Decimal;
import dev.covlda.io.internal.input.Names;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells a table's decimal mark from the cells that can be read in only one way. */
public final class DecimalMark {
  private long points;
  private long commas;

  /** Counts the evidence in some cells. */
  public DecimalMark weigh(List<String> cells) {
    for (String cell : cells) {
      if (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0) {
        boolean point = !Double.isNaN(Numbers.parse(cell, Decimal.POINT));
        boolean comma = !Double.isNaN(Numbers.parse(cell, Decimal.COMMA));
        points += point && !comma ? 1 : 0;
        commas += comma && !point ? 1 : 0;
      }
    }
    return this;
  }

  /** Returns the mark that most of the evidence shows, or null if there is none. */
  public @Nullable Decimal verdict() {
    if (points + commas == 0) {
      return null;
    }
    return points >= commas ? Decimal.POINT : Decimal.COMMA;
  }

  /** Returns whether a cell, such as 1,234, has one value with each mark. */
  public static boolean isAmbiguous(String cell) {
    if (cell.indexOf('.') < 0 && cell.indexOf(',') < 0) {
      return false;
    }
    double point = Numbers.parse(cell, Decimal.POINT);
    double comma = Numbers.parse(cell, Decimal.COMMA);
    return !Double.isNaN(point) && !Double.isNaN(comma) && point != comma;
  }

  /** Words the two readings of an ambiguous cell. */
  public static String question(String cell) {
    return (Names.quote(cell) + " may be " + Names.number(Numbers.parse(cell, Decimal.POINT)))
        + (" (--decimal point) or " + Names.number(Numbers.parse(cell, Decimal.COMMA)))
        + " (--decimal comma). Give one of these flags.";
  }
}
