package dev.covlda.internal.summary;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Collectors;

/** Numbers and lists as a warning spells them, in any locale. */
final class Wording {
  private static final int LONGEST_LIST = 12;

  private Wording() {}

  /** Returns a number to three significant digits. */
  static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString()
        : "infinite";
  }

  /** Returns "cluster 2" or "clusters 2, 3 and 5" for indices that count from 0. */
  static String numbered(String noun, List<Integer> indices) {
    int last = indices.size() - 1;
    if (last == 0) {
      return noun + " " + (indices.get(0) + 1);
    }
    int listed = indices.size() > LONGEST_LIST ? LONGEST_LIST - 2 : last;
    String start =
        indices.subList(0, listed).stream()
            .map(index -> Integer.toString(index + 1))
            .collect(Collectors.joining(", "));
    String end =
        listed == last
            ? Integer.toString(indices.get(last) + 1)
            : (indices.size() - listed) + " more";
    return noun + "s " + start + " and " + end;
  }
}
