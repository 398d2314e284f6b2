package dev.covlda.cli.internal.terminal;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** Lengths of time, as users write and read them. */
public final class Durations {
  /** A century stands for any longer time, and still fits in a long of nanoseconds. */
  public static final Duration FOREVER = Duration.ofDays(36_500);

  private static final String AMOUNT = "(\\d{1,9}(?:\\.\\d+)?)";
  private static final String WITH_UNITS = "(?:#d)?(?:#h)?(?:#m(?:in)?)?(?:#s)?";
  private static final String AS_CLOCK = "(?:#-)?#:#:#";
  private static final Map<String, String> SLURM_FORMS =
      Map.of("#", "$1m", "#:#", "$1m$2s", "#-#", "$1d$2h", "#-#:#", "$1d$2h$3m");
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
    return Duration.ofMillis(Math.round(Math.min(1000 * seconds, (double) FOREVER.toMillis())));
  }

  /**
   * As {@link #parse}, but also takes the short forms of Slurm's --time: minutes, minutes:seconds,
   * days-hours and days-hours:minutes. In those, as in Slurm, zero means {@link #FOREVER}.
   */
  public static Duration parseLimit(String text) {
    String limit = text.strip();
    if (limit.matches("(?i)unlimited|infinite")) {
      return FOREVER;
    }
    for (Map.Entry<String, String> form : SLURM_FORMS.entrySet()) {
      Matcher parts = Pattern.compile(form.getKey().replace("#", "(\\d{1,9})")).matcher(limit);
      if (parts.matches()) {
        Duration time = parse(parts.replaceFirst(form.getValue()));
        return time.isZero() ? FOREVER : time;
      }
    }
    return parse(text);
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
