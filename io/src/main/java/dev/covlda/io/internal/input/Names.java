package dev.covlda.io.internal.input;

import dev.covlda.io.InputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finding names in lists, and wording them in messages. */
public final class Names {
  private static final int SHOWN = 5;
  private static final int LONGEST_QUOTE = 60;
  private static final int LONGEST_VALUE = 240;

  private Names() {}

  /** Quotes a user's text, shortened, and with control characters spelt out. */
  public static String quote(String text) {
    return quote(text, LONGEST_QUOTE);
  }

  private static String quote(String text, int longest) {
    StringBuilder quoted = new StringBuilder("'");
    text.codePoints()
        .limit(longest)
        .forEach(
            c -> {
              if (Character.isISOControl(c)) {
                quoted.append(String.format(Locale.ROOT, "\\x%02x", c));
              } else {
                quoted.appendCodePoint(c);
              }
            });
    boolean cut = text.codePointCount(0, text.length()) > longest;
    return quoted.append(cut ? "...'" : "'").toString();
  }

  /** Quotes the first few names and counts the rest. */
  public static String some(List<String> names) {
    return some(names, SHOWN);
  }

  /** Quotes up to {@code shown} names and counts the rest. */
  public static String some(List<String> names, int shown) {
    return some(names, shown, LONGEST_QUOTE);
  }

  /** Quotes the names of files among which the user must choose, so at greater length. */
  public static String files(List<String> names) {
    return some(names, 4 * SHOWN, LONGEST_VALUE);
  }

  private static String some(List<String> names, int shown, int longest) {
    String first =
        names.stream()
            .limit(shown)
            .map(name -> quote(name, longest))
            .collect(Collectors.joining(", "));
    return names.size() <= shown
        ? first
        : String.format(Locale.ROOT, "%s and %,d more", first, names.size() - shown);
  }

  /** Words an amount: "1 row", "1,200 rows". */
  public static String amount(long amount, String noun) {
    String plural = noun.endsWith("y") ? noun.substring(0, noun.length() - 1) + "ies" : noun + "s";
    return String.format(Locale.ROOT, "%,d %s", amount, amount == 1 ? noun : plural);
  }

  /** Spells a number with up to 15 digits and no needless zeros, as R names a numeric level. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    if (value == (int) value) {
      return Integer.toString((int) value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(15)).stripTrailingZeros();
    return Math.abs(rounded.scale()) > 20 ? rounded.toString() : rounded.toPlainString();
  }

  /** Returns the names "first", "first + 1" and so on. */
  public static List<String> numbered(int first, int size) {
    return IntStream.range(first, first + size).mapToObj(Integer::toString).toList();
  }

  /** Returns the names at the given places. */
  public static List<String> select(List<String> names, int[] places) {
    return Arrays.stream(places).mapToObj(names::get).toList();
  }

  /** Returns the first place of each name. */
  public static Map<String, Integer> places(List<String> names) {
    Map<String, Integer> places = new HashMap<>();
    for (int place = 0; place < names.size(); place++) {
      places.putIfAbsent(names.get(place), place);
    }
    return places;
  }

  /** Returns whether a name is the pattern, in which a * at either end stands for any text. */
  public static boolean matches(String name, String pattern) {
    boolean openStart = pattern.startsWith("*");
    boolean openEnd = pattern.length() > 1 && pattern.endsWith("*");
    String fixed = pattern.substring(openStart ? 1 : 0, pattern.length() - (openEnd ? 1 : 0));
    if (openStart) {
      return openEnd ? name.contains(fixed) : name.endsWith(fixed);
    }
    return openEnd ? name.startsWith(fixed) : name.equals(fixed);
  }

  /** Spells names as the value of a flag, or as NAMES if they would not survive being copied. */
  public static String asFlagValue(List<String> names) {
    String joined = String.join(",", names);
    boolean plain = names.stream().allMatch(name -> name.matches("[^,'\\p{Cntrl}]+"));
    return plain && joined.length() <= LONGEST_VALUE ? "'" + joined + "'" : "NAMES";
  }

  /** Returns the longest ending that all the names share. */
  public static String commonEnding(List<String> names) {
    String ending = names.get(0);
    for (String name : names) {
      int shared = 0;
      while (shared < Math.min(ending.length(), name.length())
          && ending.charAt(ending.length() - 1 - shared)
              == name.charAt(name.length() - 1 - shared)) {
        shared++;
      }
      ending = ending.substring(ending.length() - shared);
    }
    return ending;
  }

  /** Returns the names that occur more than once, each one once. */
  public static List<String> repeated(List<String> names) {
    Set<String> seen = new HashSet<>();
    return names.stream().filter(name -> !seen.add(name)).distinct().toList();
  }

  /** Finds a name, or else the only one that differs in case alone. Returns -1 for none. */
  public static int indexOf(List<String> names, String name) {
    int exact = names.indexOf(name);
    if (exact >= 0) {
      return exact;
    }
    int[] alike =
        IntStream.range(0, names.size()).filter(i -> names.get(i).equalsIgnoreCase(name)).toArray();
    return alike.length == 1 ? alike[0] : -1;
  }

  /** Finds a column as {@link #indexOf} does, or refuses and suggests the nearest. */
  public static int require(List<String> columns, String name, String place) {
    int index = indexOf(columns, name);
    if (index >= 0) {
      return index;
    }
    throw new InputException(
        ("There is no column " + quote(name) + " in " + place + ". ")
            + nearest(name, columns).map(near -> "Did you mean " + quote(near) + "? ").orElse("")
            + (columns.isEmpty()
                ? "Name a file of covariates with --covariates."
                : "The columns are " + some(columns, 20) + "."));
  }

  /** Returns the known name that a few edits turn this one into, ignoring case. */
  public static Optional<String> nearest(String name, List<String> known) {
    int best = Math.min(8, 1 + name.length() / 3);
    LevenshteinDistance distance = new LevenshteinDistance(best++);
    String lower = name.toLowerCase(Locale.ROOT);
    String nearest = null;
    for (String candidate : known) {
      int edits = distance.apply(lower, candidate.toLowerCase(Locale.ROOT));
      if (edits >= 0 && edits < best) {
        best = edits;
        nearest = candidate;
      }
    }
    return Optional.ofNullable(nearest);
  }
}
