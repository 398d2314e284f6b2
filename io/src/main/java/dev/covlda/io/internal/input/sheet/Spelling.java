package dev.covlda.io.internal.input.sheet;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.regex.Pattern;

/** Spells typed values as a CSV file would have them, so that all tables are read by one code. */
public final class Spelling {
  private static final Pattern LIKE_THOUSANDS = Pattern.compile("-?[1-9]\\d{0,2}\\.\\d{3}");

  private Spelling() {}

  /** Spells a number in full. */
  public static String number(double value) {
    if (value == (long) value) {
      return Long.toString((long) value);
    }
    // A fourth decimal keeps 1.234 from ever being taken for thousands.
    String text = Double.toString(value);
    return LIKE_THOUSANDS.matcher(text).matches() ? text + "0" : text;
  }

  /** Spells a single-precision number with the digits that were meant: 0.1, not 0.10000000149. */
  public static String single(float value) {
    return number(value == (long) value ? value : Double.parseDouble(Float.toString(value)));
  }

  static String time(LocalDateTime time) {
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }

  static String truth(boolean value) {
    return value ? "TRUE" : "FALSE";
  }
}
