package dev.covlda.io.internal.input.counts;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.InputSettings.Decimal;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.table.DecimalMark;
import dev.covlda.io.internal.input.table.Numbers;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import java.util.Arrays;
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
  private long blanks;
  private boolean usualSeen;
  private boolean otherSeen;
  private boolean grouped;
  private @Nullable InputException doubt;

  CountCells(Table table, int[] countColumns) {
    this.table = table;
    this.countColumns = countColumns;
    Decimal flag = table.source().reading().settings().decimal;
    chosen = flag != null;
    usual = flag == null ? table.usualDecimal() : flag;
    other = usual == Decimal.POINT ? Decimal.COMMA : Decimal.POINT;
  }

  int read(Row row, int column) {
    int count = row.digits(column);
    if (count >= 0) {
      return count;
    } else if (row.isBlank(column)) {
      blanks++;
      return 0;
    }
    return readSpelt(row, column);
  }

  private int readSpelt(Row row, int column) {
    String text = row.text(column);
    double value = Numbers.parse(text, usual);
    if (Double.isNaN(value)) {
      otherSeen = true;
      value = Numbers.parse(text, other);
    } else if (!chosen && (text.indexOf('.') >= 0 || text.indexOf(',') >= 0)) {
      if (WholeNumbers.of(Numbers.parse(text, other)) < 0) {
        usualSeen = true;
        grouped |= value >= 1000 && DecimalMark.isAmbiguous(text);
      } else if (doubt == null && DecimalMark.isAmbiguous(text) && !table.impliesPoint(",")) {
        doubt = table.error(row, column, DecimalMark.question(text));
      }
    }
    int count = WholeNumbers.of(value);
    if (count < 0) {
      throw table.error(row, column, WholeNumbers.problem(text, value) + hint(row, text, value));
    }
    return count;
  }

  private String hint(Row row, String text, double value) {
    if (!(value > 0 && value <= Integer.MAX_VALUE)) {
      boolean secondHeader =
          countColumns.length > 1
              && Arrays.stream(countColumns).noneMatch(c -> Numbers.isNumber(row.text(c)));
      return secondHeader
          ? " If this row holds units or more headings, remove it or start it with #."
          : "";
    }
    double[] values =
        Arrays.stream(countColumns)
            .mapToDouble(
                c ->
                    Numbers.parse(
                        row.text(c), Double.isNaN(Numbers.parse(text, usual)) ? other : usual))
            .filter(Double::isFinite)
            .toArray();
    double sum = Arrays.stream(values).sum();
    if (Arrays.stream(values).allMatch(x -> x <= 1) || Math.abs(sum - 100) < 0.5) {
      return WholeNumbers.RELATIVE;
    }
    String flag = other == Decimal.POINT ? "--decimal point" : "--decimal comma";
    return " Relative abundances will not do. If the column is a covariate, give --covariate-columns."
        + (DecimalMark.isAmbiguous(text)
            ? " If the mark separates thousands, give " + flag + "."
            : "");
  }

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
    if (blanks > 0) {
      table.source().note("read " + Names.amount(blanks, "blank cell") + " as 0.");
    }
  }
}
