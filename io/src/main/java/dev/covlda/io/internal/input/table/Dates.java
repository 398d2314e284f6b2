package dev.covlda.io.internal.input.table;

import dev.covlda.io.internal.input.InputSettings.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates in their usual spellings, as days since 1970-01-01. A time of day is the fraction. */
public final class Dates {
  private static final double SECONDS_PER_DAY = 86_400;
  private static final int LONGEST = 50;
  private static final String TIME =
      "(?:(?:T|,? +)(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,]\\d+)?)?"
          + " ?(?<half>[AP]M)? ?(?:Z|UTC|GMT|(?<zone>[-+]\\d\\d(?::?\\d\\d)?))?)?";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
  private static final String ORDINAL = "(?:st|nd|rd|th)?";
  private static final Pattern EITHER_ORDER =
      spelling("(?<day>\\d\\d?)[-/](?<month>\\d\\d?)[-/]" + YEAR);
  private static final Pattern[] SPELLINGS = {
    spelling("(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)"),
    EITHER_ORDER,
    spelling("(?<day>\\d\\d?)\\. ?(?<month>\\d\\d?)\\. ?" + YEAR),
    spelling("(?<day>\\d\\d?)" + ORDINAL + "\\.?[- /]?(?<month>[a-z]{3,9})[.,]?[- /]?" + YEAR),
    spelling("(?<month>[a-z]{3,9})\\.? (?<day>\\d\\d?)" + ORDINAL + ",? (?<year>\\d{4})"),
    spelling("(?<year>\\d{4})[- ](?<month>[a-z]{3,9})[- ](?<day>\\d\\d?)")
  };

  private Dates() {}

  private static Pattern spelling(String date) {
    return Pattern.compile(date + TIME, Pattern.CASE_INSENSITIVE);
  }

  /** Returns the day, or NaN unless the text is a date. The order is for 01/02/2024 alone. */
  public static double parse(String text, DateOrder order) {
    if (text.length() < 6 || text.length() > LONGEST) {
      return Double.NaN;
    }
    for (Pattern spelling : SPELLINGS) {
      Matcher date = spelling.matcher(text);
      if (date.matches()) {
        return days(date, spelling.equals(EITHER_ORDER) && order == DateOrder.MDY);
      }
    }
    return Double.NaN;
  }

  private static double days(Matcher date, boolean swapped) {
    int year = Integer.parseInt(date.group("year"));
    if (date.group("year").length() == 2) {
      // The rule of POSIX and R.
      year += year < 69 ? 2000 : 1900;
    }
    try {
      int month = month(date.group(swapped ? "day" : "month"));
      int day = Integer.parseInt(date.group(swapped ? "month" : "day"));
      return LocalDate.of(year, month, day).toEpochDay() + seconds(date) / SECONDS_PER_DAY;
    } catch (DateTimeException notInTheCalendar) {
      return Double.NaN;
    }
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
        return month.getValue();
      }
    }
    return 0;
  }

  private static int seconds(Matcher date) {
    if (date.group("hour") == null) {
      return 0;
    }
    int hour = Integer.parseInt(date.group("hour"));
    String half = date.group("half");
    if (half != null) {
      hour = hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
    }
    int second = date.group("second") == null ? 0 : Integer.parseInt(date.group("second"));
    int zone = date.group("zone") == null ? 0 : ZoneOffset.of(date.group("zone")).getTotalSeconds();
    return LocalTime.of(hour, Integer.parseInt(date.group("minute")), second).toSecondOfDay()
        - zone;
  }
}
