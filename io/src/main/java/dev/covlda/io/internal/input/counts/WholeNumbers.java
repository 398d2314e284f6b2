package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Row;

/** What makes a number a count, and the words for one that is not. */
public final class WholeNumbers {
  static final String RELATIVE =
      " The table looks like relative abundances. Give the raw counts that they came from.";

  private WholeNumbers() {}

  /** Returns the count, or -1. A spreadsheet's sum may be off in its last digit. */
  public static int of(double value) {
    double whole = Math.rint(value);
    return whole >= 0 && whole <= Integer.MAX_VALUE && Math.abs(value - whole) <= 1e-13 * whole
        ? (int) whole
        : -1;
  }

  /** Says why a value is not a count. */
  static String problem(String text, double value) {
    String quoted = Names.quote(text);
    if (Double.isNaN(value)) {
      return Cells.isMissing(text)
          ? quoted
              + " is not a count. Write 0 if none were found, or remove the unit if it was not counted."
          : quoted + " is not a count. Write a whole number, 0 or more.";
    } else if (value < 0) {
      return quoted + " is negative. Give raw counts, not transformed ones.";
    } else if (value > Integer.MAX_VALUE) {
      return quoted + " is more than 2,147,483,647, which is the limit for a count.";
    }
    return quoted + " is not a whole number. The model needs raw counts.";
  }

  /** Words a bad value of a sparse format, where no row is at hand to judge by. */
  public static String sparseProblem(String text, double value) {
    return problem(text, value) + (value > 0 && value < 1 ? RELATIVE : "");
  }

  /** Reads a size from a header, however large it claims to be. */
  public static long size(Row row, int word, Source source) {
    String text = row.raw(word);
    if (!text.matches("\\d+")) {
      throw source.error(row.line(), "expected a size, but found " + Names.quote(text) + ".");
    }
    return text.length() > 18 ? Long.MAX_VALUE : Long.parseLong(text);
  }
}
