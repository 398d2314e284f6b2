package dev.covlda.io.internal.input.layout;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.InputSettings.Decimal;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.Fractions;
import dev.covlda.io.internal.input.counts.WholeNumbers;
import dev.covlda.io.internal.input.table.DecimalMark;
import dev.covlda.io.internal.input.table.Numbers;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Reads the counts in a table's cells.
 *
 * <p>1.000 is whole with either decimal mark. It is read with the mark that goes with the
 * delimiter, and refused at the end unless other cells bore that out.
 */
final class CountCells {
  private final Table table;
  private final int[] countColumns;
  private final Decimal usual;
  private final Decimal other;
  private final boolean chosen;
  private final Fractions fractions;
  private boolean usualSeen;
  private boolean otherSeen;
  private boolean grouped;
  private @Nullable InputException doubt;

  CountCells(Table table, int[] countColumns, Fractions fractions) {
    this.table = table;
    this.fractions = fractions;
    this.countColumns = countColumns;
    Decimal flag = table.source().reading().settings().decimal;
    chosen = flag != null;
    usual = flag == null ? table.usualDecimal() : flag;
    other = usual == Decimal.POINT ? Decimal.COMMA : Decimal.POINT;
  }

  /**
   * Reads a cell that is neither plain digits nor blank, and that goes to a place in the counts.
   */
  int readSpelt(Row row, int column, int toRow, int toColumn) {
    String text = row.text(column);
    double value = Numbers.parse(text, usual);
    if (Double.isNaN(value)) {
      otherSeen = true;
      value = Numbers.parse(text, other);
    } else if (!chosen && (text.indexOf('.') >= 0 || text.indexOf(',') >= 0)) {
      // A fraction that is rounded was not thousands.
      if (WholeNumbers.of(Numbers.parse(text, other)) < 0
          || (value % 1 > 0 && table.source().reading().settings().round)) {
        usualSeen = true;
        grouped |= value >= 1000 && DecimalMark.isAmbiguous(text);
      } else if (doubt == null && DecimalMark.isAmbiguous(text) && !table.impliesPoint(",")) {
        doubt = table.error(row, column, DecimalMark.question(text));
      }
    }
    if (Double.isNaN(value)
        && countColumns.length > 1
        && Arrays.stream(countColumns).noneMatch(c -> Numbers.isNumber(row.text(c)))) {
      throw table.error(
          row,
          column,
          Names.quote(text)
              + " is not a count. If this row holds units or more headings, remove it.");
    } else if (value < 0 && countColumns.length == 1) {
      throw table.error(
          row,
          column,
          Names.quote(text)
              + " is negative. If such rows are returns or cancellations, give --skip-returns. Else give raw counts, not transformed ones.");
    }
    return fractions.count(
        value, toRow, toColumn, () -> new Fractions.Cell(table.place(row.line(), column), text));
  }

  boolean isNegative(Row row, int column) {
    return row.digits(column) < 0
        && (Numbers.parse(row.text(column), usual) < 0
            || Numbers.parse(row.text(column), other) < 0);
  }

  /**
   * Words the doubt whether fractions such as 1.234 are thousands; or returns nothing. They can be
   * only if every marked cell has that form, and the plain ones come up to 999 but never past it.
   */
  String perhapsThousands() {
    int largest = 0;
    String marked = "";
    for (Row row : table.sample()) {
      for (int column : countColumns) {
        largest = Math.max(largest, row.digits(column));
        String text = row.digits(column) < 0 ? row.text(column) : "";
        if (Numbers.isNumber(text)) {
          if (WholeNumbers.of(Numbers.parse(text, other)) < 0) {
            return "";
          }
          marked = Numbers.parse(text, usual) % 1 > 0 ? text : marked;
        }
      }
    }
    if (chosen || marked.isEmpty() || largest < 100 || largest > 999 || table.impliesPoint(",")) {
      return "";
    }
    return ("If " + Names.quote(marked) + " means " + Names.number(Numbers.parse(marked, other)))
        + (", give --decimal "
            + other.name().toLowerCase(Locale.ROOT)
            + ". If it is an estimated count, give --round.");
  }

  /** Ends the table, once its fractions have been judged. */
  void finish() {
    if (doubt != null && (otherSeen || !usualSeen)) {
      throw doubt;
    }
    if (grouped) {
      table
          .source()
          .note(
              "read the "
                  + (usual == Decimal.POINT ? "commas" : "points")
                  + " in counts as thousands separators.");
    }
  }
}
