package dev.covlda.cli.internal.terminal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A table in aligned columns. A heading that starts with "&lt;" has its column set left. */
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();
  private final boolean[] left;

  public TextTable(String... headings) {
    left = new boolean[headings.length];
    String[] names = headings.clone();
    for (int column = 0; column < names.length; column++) {
      left[column] = names[column].startsWith("<");
      names[column] = names[column].substring(left[column] ? 1 : 0);
    }
    row((Object[]) names);
  }

  /** Adds a row. Doubles are shown by {@link #number}, and anything else as its text. */
  public TextTable row(Object... cells) {
    rows.add(
        Arrays.stream(cells)
            .map(cell -> cell instanceof Double x ? number(x) : Terminal.safe(cell.toString()))
            .toList());
    return this;
  }

  /** Returns three decimals, or three significant digits where those would hide the value. */
  public static String number(double value) {
    double size = Math.abs(value);
    boolean plain = size == 0 || (size >= 0.01 && size < 1e5);
    return format(plain ? "%.3f" : "%.3g", value);
  }

  /** Formats one number whatever the locale, with NaN as NA. */
  public static String format(String pattern, double value) {
    return Double.isNaN(value) ? "NA" : String.format(Locale.ROOT, pattern, value);
  }

  List<String> lines() {
    int[] widths = new int[left.length];
    for (List<String> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        widths[column] = Math.max(widths[column], width(row.get(column)));
      }
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < row.size(); column++) {
        String cell = row.get(column);
        String padding = " ".repeat(widths[column] - width(cell));
        line.append(left[column] ? cell : padding).append(left[column] ? padding : cell);
        line.append("  ");
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines;
  }

  private static int width(String cell) {
    return cell.codePointCount(0, cell.length());
  }
}
