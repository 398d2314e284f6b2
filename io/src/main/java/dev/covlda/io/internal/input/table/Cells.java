package dev.covlda.io.internal.input.table;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What the text of a cell means, whatever its format. */
public final class Cells {
  private static final Set<String> MISSING =
      Set.of(
          "", "NA", "NaN", "nan", "NAN", "None", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null",
          "NaT");
  private static final Set<String> ID_NAMES =
      Set.of(
          "id",
          "unit",
          "sample",
          "samplename",
          "site",
          "plot",
          "quadrat",
          "station",
          "doc",
          "document",
          "order",
          "basket",
          "transaction",
          "cell",
          "barcode",
          "rownames",
          "unnamed0",
          "index",
          "name");
  private static final Pattern ID_SUFFIX =
      Pattern.compile(
          "(?i:.*[^a-z](id|no|nr)\\.?)|.*[a-z](Id|ID)"
              + "|(?i:#?(sample|site|plot|doc|unit|order|otu|feature|word|term)id)");
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

  private Cells() {}

  /**
   * Trims padding, composes accents, makes no-break spaces plain, and removes the apostrophe with
   * which our own CSV files guard a name such as {@code =1+1} or {@code -80C}.
   */
  public static String clean(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isPadding(text.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(text.charAt(to - 1))) {
      to--;
    }
    String clean = text.substring(from, to);
    if (!isAscii(clean)) {
      clean =
          Normalizer.normalize(clean, Normalizer.Form.NFC)
              .replace('\u00a0', ' ')
              .replace('\u202f', ' ');
    }
    boolean guarded =
        clean.length() > 1 && clean.charAt(0) == '\'' && "=+-@".indexOf(clean.charAt(1)) >= 0;
    return guarded ? clean.substring(1) : clean;
  }

  static boolean isPadding(char c) {
    return c < 0x80
        ? c == ' ' || (c >= '\t' && c <= '\r') || c == 0 || c == 0x1a
        : Character.isSpaceChar(c) || c == 0xfeff || c == 0x200b;
  }

  static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether a clean cell is blank, or a usual spelling of "no value". */
  public static boolean isMissing(String text) {
    return MISSING.contains(text);
  }

  /** Returns whether a clean cell is neither a number nor missing. */
  public static boolean isWord(String text) {
    return !isMissing(text) && !Numbers.isNumber(text);
  }

  /** Returns whether a column's name says that it holds ids. */
  public static boolean isIdName(String name) {
    return name.length() < 100
        && (ID_NAMES.contains(key(name)) || ID_SUFFIX.matcher(name).matches());
  }

  /** Returns a name's letters and digits, in small letters. */
  public static String key(String name) {
    return PUNCTUATION.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** Returns how many more of a column's cells are numbers than words. */
  static int numbersLessWords(List<Row> rows, int column) {
    int balance = 0;
    for (Row row : rows) {
      if (row.digits(column) >= 0) {
        balance++;
      } else if (!row.isBlank(column) && !isMissing(row.text(column))) {
        balance += Numbers.isNumber(row.text(column)) ? 1 : -1;
      }
    }
    return balance;
  }
}
