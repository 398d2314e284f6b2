package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.Value.Meaning;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.text.Normalizer;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The levels of factors, and the coding of units by them. */
final class Factors {
  private static final List<String> LOGICAL = List.of("FALSE", "TRUE");

  /**
   * ASCII's other characters in the order of the Unicode Collation Algorithm, before all digits.
   */
  private static final String SIGNS = "\t\n\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";

  /** The letters that sort as others, but that Unicode does not split into a letter and a mark. */
  private static final Map<Integer, String> SORTED_AS =
      Map.of(0xdf, "ss", 0xe6, "ae", 0x153, "oe", 0xf8, "o", 0x142, "l", 0x111, "d", 0xf0, "d");

  private static final int SECONDS_IN_DAY = 86_400;

  private Factors() {}

  /** Returns each unit's level. */
  static List<String> labels(Value value, Expression source) {
    if (value instanceof Value.Texts texts) {
      return texts.values();
    } else if (value instanceof Value.Factor factor) {
      return Names.select(factor.levels(), factor.codes());
    } else if (value instanceof Value.Numbers numbers) {
      return Arrays.stream(numbers.values()).mapToObj(x -> label(x, numbers.meaning())).toList();
    }
    throw Arguments.error(source, "a polynomial or a spline cannot be a factor");
  }

  private static String label(double value, Meaning meaning) {
    if (meaning == Meaning.TRUTH) {
      return LOGICAL.get((int) value);
    } else if (meaning == Meaning.QUANTITY || !(Math.abs(value) < Integer.MAX_VALUE)) {
      return Names.number(value);
    }
    LocalDateTime time =
        LocalDateTime.ofEpochSecond(Math.round(value * SECONDS_IN_DAY), 0, ZoneOffset.UTC);
    LocalTime clock = time.toLocalTime();
    return time.toLocalDate()
        + (clock.equals(LocalTime.MIDNIGHT) ? "" : " " + DateTimeFormatter.ISO_TIME.format(clock));
  }

  /**
   * Sorts as R does in an English locale: by letters, then by accents, then small letters first.
   */
  private static List<String> alphabetical(List<String> texts) {
    record Keyed(String text, int[] letters, String accented) {}
    return texts.stream()
        .distinct()
        .map(
            text -> {
              String split =
                  Normalizer.normalize(text.toLowerCase(Locale.ROOT), Normalizer.Form.NFD);
              return new Keyed(text, letters(split), split);
            })
        .sorted(
            Comparator.comparing(Keyed::letters, Arrays::compare)
                .thenComparing(Keyed::accented)
                .thenComparing(Keyed::text, Comparator.reverseOrder()))
        .map(Keyed::text)
        .toList();
  }

  private static int[] letters(String split) {
    return split
        .codePoints()
        .filter(c -> Character.getType(c) != Character.NON_SPACING_MARK)
        .flatMap(c -> SORTED_AS.getOrDefault(c, Character.toString(c)).codePoints())
        .map(Factors::weight)
        .toArray();
  }

  private static int weight(int character) {
    int sign = SIGNS.indexOf(character);
    if (sign >= 0) {
      return sign;
    }
    return SIGNS.length()
        + character
        + (Character.isLetterOrDigit(character) ? Character.MAX_CODE_POINT : 0);
  }

  /** Returns the levels that occur, in their natural order. */
  static List<String> levels(Value value, Expression source) {
    if (value instanceof Value.Factor factor) {
      return Names.select(
          factor.levels(), Arrays.stream(factor.codes()).distinct().sorted().toArray());
    } else if (value instanceof Value.Numbers numbers) {
      double[] sorted = Arrays.stream(numbers.values()).distinct().sorted().toArray();
      return labels(new Value.Numbers(sorted, numbers.meaning()), source).stream()
          .distinct()
          .toList();
    }
    return alphabetical(labels(value, source));
  }

  /** Returns a value with the same levels and no repeats, to send in place of a part's own. */
  static Value distinct(Value value, Expression source) {
    List<String> levels = levels(value, source);
    Limits.require(
        levels.size(), Limits.DESIGN_WIDTH, "In the formula, " + source.spelling(), "levels");
    return value instanceof Value.Numbers numbers
        ? new Value.Numbers(Arrays.stream(numbers.values()).distinct().toArray(), numbers.meaning())
        : new Value.Texts(levels);
  }

  /** Returns the levels of all parts, in their natural order. */
  static List<String> levels(List<Value> parts, Expression source) {
    // Text is logical in a part that happens to hold only TRUE and FALSE.
    if (!parts.isEmpty()
        && parts.stream()
            .allMatch(part -> part instanceof Value.Numbers numbers && !numbers.logical())) {
      double[] all =
          parts.stream()
              .flatMapToDouble(part -> Arrays.stream(((Value.Numbers) part).values()))
              .toArray();
      return levels(new Value.Numbers(all, ((Value.Numbers) parts.get(0)).meaning()), source);
    }
    return levels(
        new Value.Texts(parts.stream().flatMap(part -> labels(part, source).stream()).toList()),
        source);
  }

  static List<String> withReference(List<String> levels, String reference, Expression source) {
    List<String> reordered = new ArrayList<>(levels);
    if (!reordered.remove(reference)) {
      throw notALevel("the reference ", reference, levels, source);
    }
    reordered.add(0, reference);
    return reordered;
  }

  static InputException notALevel(
      String role, String text, List<String> levels, Expression source) {
    return Arguments.error(
        source,
        role + Names.quote(text) + " is not a level. The levels are " + Names.some(levels, 20));
  }

  static int[] codes(
      List<String> labels, List<String> levels, Expression source, List<String> unitNames) {
    Object2IntOpenHashMap<String> places = new Object2IntOpenHashMap<>();
    levels.forEach(level -> places.put(level, places.size()));
    int[] codes = new int[labels.size()];
    for (int unit = 0; unit < codes.length; unit++) {
      codes[unit] = places.getOrDefault(labels.get(unit), -1);
      if (codes[unit] < 0) {
        throw new InputException(
            ("Unit " + Names.quote(unitNames.get(unit)) + " has the unknown level ")
                + (Names.quote(labels.get(unit)) + " of " + source.spelling())
                + (". The known levels are " + Names.some(levels, 20) + "."));
      }
    }
    return codes;
  }
}
