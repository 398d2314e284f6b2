package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The levels of factors, and the coding of units by them. */
final class Factors {
  private static final List<String> LOGICAL = List.of("FALSE", "TRUE");

  /** Alphabetical, small letters first, as R sorts in an English locale. */
  private static final Comparator<String> ORDER =
      String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.reverseOrder());

  private Factors() {}

  /** Returns each unit's level. */
  static List<String> labels(Value value, Expression source) {
    if (value instanceof Value.Texts texts) {
      return texts.values();
    } else if (value instanceof Value.Factor factor) {
      return Names.select(factor.levels(), factor.codes());
    } else if (value instanceof Value.Numbers numbers) {
      return Arrays.stream(numbers.values())
          .mapToObj(x -> numbers.logical() ? LOGICAL.get((int) x) : Names.number(x))
          .toList();
    }
    throw Arguments.error(source, "a polynomial or a spline cannot be a factor");
  }

  /** Returns the levels that occur, in their natural order. */
  static List<String> levels(Value value, Expression source) {
    if (value instanceof Value.Factor factor) {
      return factor.levels();
    } else if (value instanceof Value.Numbers numbers) {
      double[] sorted = Arrays.stream(numbers.values()).distinct().sorted().toArray();
      return labels(new Value.Numbers(sorted, numbers.logical()), source).stream()
          .distinct()
          .toList();
    }
    return labels(value, source).stream().distinct().sorted(ORDER).toList();
  }

  /** Returns a value with the same levels and no repeats, to send in place of a part's own. */
  static Value distinct(Value value, Expression source) {
    List<String> levels = levels(value, source);
    Limits.require(
        levels.size(), Limits.DESIGN_WIDTH, "In the formula, " + source.spelling(), "levels");
    return value instanceof Value.Numbers numbers
        ? new Value.Numbers(Arrays.stream(numbers.values()).distinct().toArray(), numbers.logical())
        : new Value.Texts(levels);
  }

  /** Returns the levels of all parts, in their natural order. */
  static List<String> levels(List<Value> parts, Expression source) {
    // Text is logical in a part that happens to hold only TRUE and FALSE.
    if (parts.stream()
        .allMatch(part -> part instanceof Value.Numbers numbers && !numbers.logical())) {
      double[] all =
          parts.stream()
              .flatMapToDouble(part -> Arrays.stream(((Value.Numbers) part).values()))
              .toArray();
      return levels(new Value.Numbers(all, false), source);
    }
    return levels(
        new Value.Texts(parts.stream().flatMap(part -> labels(part, source).stream()).toList()),
        source);
  }

  static List<String> withReference(List<String> levels, String reference, Expression source) {
    List<String> reordered = new ArrayList<>(levels);
    if (!reordered.remove(reference)) {
      throw Arguments.error(
          source,
          "the reference "
              + Names.quote(reference)
              + " is not a level. The levels are "
              + Names.some(levels, 20));
    }
    reordered.add(0, reference);
    return reordered;
  }

  static Value.Factor code(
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
    return new Value.Factor(levels, codes);
  }
}
