package dev.covlda.cli.internal.terminal;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** Lengths of time, as users write and read them. */
public final class Durations {
  private static final String AMOUNT = "(\\d{1,9}(?:\\.\\d+)?)";
  private static final String WITH_UNITS = "(?:#d)?(?:#h)?(?:#m(?:in)?)?(?:#s)?";
  private static final String AS_CLOCK = "(?:#-)?#:#:#";
  private static final int[] SECONDS = {86_400, 3600, 60, 1};

  private Durations() {}

  /** Parses 45s, 90m, 1h30m, 2d, or a scheduler's [days-]hours:minutes:seconds. */
  public static Duration parse(String text) {
    String form = text.contains(":") ? AS_CLOCK : WITH_UNITS;
    Matcher parts =
        Pattern.compile(form.replace("#", AMOUNT))
            .matcher(text.replace(" ", "").toLowerCase(Locale.ROOT));
    if (text.isBlank() || !parts.matches()) {
      throw new TypeConversionException(
          "'" + text + "' is not a length of time. Write 45s, 90m, 1h30m, 2d or 01:30:00.");
    }
    double seconds = 0;
    for (int unit = 0; unit < SECONDS.length; unit++) {
      String amount = parts.group(unit + 1);
      seconds += amount == null ? 0 : Double.parseDouble(amount) * SECONDS[unit];
    }
    // A century stands for any longer time, and still fits in a long of nanoseconds.
    return Duration.ofMillis(Math.round(1000 * Math.min(seconds, 100 * 365.0 * SECONDS[0])));
  }

  /** Returns a rounded time, such as "40 s", "3 min 20 s" or "2 h 5 min". */
  public static String describe(double seconds) {
    long whole = (long) Math.ceil(seconds);
    if (whole < 60) {
      return whole + " s";
    }
    return whole < 3600
        ? whole / 60 + " min " + whole % 60 + " s"
        : whole / 3600 + " h " + whole % 3600 / 60 + " min";
  }
}
