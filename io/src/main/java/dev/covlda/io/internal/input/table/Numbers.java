package dev.covlda.io.internal.input.table;

import dev.covlda.io.internal.input.InputSettings.Decimal;
import java.text.Normalizer;
import java.util.regex.Pattern;

/** Numbers as people write them, with either decimal mark and with thousands separators. */
public final class Numbers {
  private static final int LONGEST = 400;
  private static final Pattern WITH_POINT = spelling("\\.", ",");
  private static final Pattern WITH_COMMA = spelling(",", "\\.");

  private Numbers() {}

  private static Pattern spelling(String mark, String otherMark) {
    String separator = "[ '\u2019" + otherMark + "]";
    // Groups of two before the last are the Indian style.
    String grouped = "[1-9]\\d{0,2}(" + separator + "\\d{3})+|[1-9]\\d?(,\\d\\d)+,\\d{3}";
    return Pattern.compile(
        "[-+]?((\\d+("
            + mark
            + "\\d*)?|"
            + mark
            + "\\d+)([eE][-+]?\\d+)?|("
            + grouped
            + ")("
            + mark
            + "\\d*)?)");
  }

  /** Returns whether the text is a number with either mark. */
  public static boolean isNumber(String text) {
    return !Double.isNaN(parse(text, Decimal.POINT)) || !Double.isNaN(parse(text, Decimal.COMMA));
  }

  /** Returns the value, or NaN unless the text is a finite number with this decimal mark. */
  public static double parse(String written, Decimal decimal) {
    if (written.isEmpty() || written.length() > LONGEST || Character.isLetter(written.charAt(0))) {
      return Double.NaN;
    }
    String text = Cells.isAscii(written) ? written : plain(written);
    if (!isSimple(text, decimal == Decimal.POINT ? '.' : ',')
        && !(decimal == Decimal.POINT ? WITH_POINT : WITH_COMMA).matcher(text).matches()) {
      return Double.NaN;
    }
    text = text.replace(" ", "").replace("'", "").replace("\u2019", "");
    text = decimal == Decimal.POINT ? text.replace(",", "") : text.replace(".", "");
    if (text.indexOf(',') != text.lastIndexOf(',')) {
      return Double.NaN;
    }
    double value = Double.parseDouble(text.replace(',', '.'));
    return Double.isFinite(value) ? value + 0.0 : Double.NaN;
  }

  /** Spares the pattern for the commonest numbers: a sign, digits and at most one mark. */
  private static boolean isSimple(String text, char mark) {
    int digits = 0;
    int marks = 0;
    for (int i = text.startsWith("-") ? 1 : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        digits++;
      } else if (c != mark || ++marks > 1) {
        return false;
      }
    }
    return digits > 0;
  }

  /** Makes full-width digits, narrow spaces and typographic minus signs plain. */
  private static String plain(String text) {
    // Folding would also turn the superscript of "10²" into a digit.
    return text.chars().anyMatch(c -> Character.getType(c) == Character.OTHER_NUMBER)
        ? text
        : Normalizer.normalize(text, Normalizer.Form.NFKC)
            .replace('\u2212', '-')
            .replace('\u2013', '-');
  }

  /** Returns whether the text is digits with a leading zero, as in the id 007. */
  public static boolean isZeroPadded(String text) {
    return text.length() > 1
        && text.charAt(0) == '0'
        && text.chars().allMatch(c -> c >= '0' && c <= '9');
  }
}
