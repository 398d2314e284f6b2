package dev.covlda.io.internal.input.sheet;

import java.time.LocalDate;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What an Excel number format says about a cell's meaning (ECMA-376, part 1, 18.8.30 and 18.8.31).
 *
 * @param date whether the number counts days. A time of day alone stays a fraction of a day
 * @param digits the width to which zeros pad it, as the format 000 shows the id 7 as 007
 */
record NumberStyle(boolean date, int digits) {
  static final NumberStyle GENERAL = new NumberStyle(false, 0);

  /** The built-in formats of dates: Western, then Chinese, Japanese and Korean, then Thai. */
  private static final Set<Integer> DATE_IDS =
      Set.of(
          14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58,
          71, 72, 73, 74, 77, 81);

  /** Quoted and escaped text, colours and locales, spacers, fillers and fractions of a second. */
  private static final Pattern DECORATION =
      Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?<=[sS])\\.0+");

  private static final int SECONDS_PER_DAY = 86_400;
  private static final int SERIAL_OF_YEAR_10000 = 2_958_466;

  /** Excel counts a 29 February 1900, which never was. */
  private static final int SERIAL_OF_MARCH_1900 = 61;

  /** Interprets a format by its code, or by its id if the workbook gives it no code. */
  static NumberStyle of(int id, @Nullable String code) {
    if (code == null) {
      return new NumberStyle(DATE_IDS.contains(id), 0);
    }
    String bare =
        DECORATION.matcher(code).replaceAll("").split(";", -1)[0].toLowerCase(Locale.ROOT);
    boolean date =
        bare.matches("[^0#?]*")
            && (bare.contains("d") || bare.contains("y") || bare.contains("mmm"));
    return new NumberStyle(date, code.matches("0{1,30}") ? code.length() : 0);
  }

  String spell(double number, boolean from1904) {
    if (date && number >= (from1904 ? 0 : 1) && number < SERIAL_OF_YEAR_10000) {
      LocalDate start =
          from1904
              ? LocalDate.of(1904, 1, 1)
              : LocalDate.of(1899, 12, number < SERIAL_OF_MARCH_1900 ? 31 : 30);
      return Spelling.time(start.atStartOfDay().plusSeconds(Math.round(number * SECONDS_PER_DAY)));
    }
    String text = Spelling.number(number);
    boolean padded = digits > text.length() && number >= 0 && number == (long) number;
    return padded ? "0".repeat(digits - text.length()) + text : text;
  }
}
