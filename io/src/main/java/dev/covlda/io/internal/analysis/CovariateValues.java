package dev.covlda.io.internal.analysis;

import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.Names;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The values at which a covariate's effect is shown. All of them occur in the data, so that none
 * falls outside what a formula accepts.
 *
 * @param compared the reference, then each value to compare with it
 * @param curve the points of its curve
 */
record CovariateValues(
    Column column, boolean categorical, List<Value> compared, List<Value> curve) {
  private static final int CURVE_POINTS = 21;
  private static final int MOST_CURVE_LEVELS = 40;

  /** One value. The number is NaN for text. */
  record Value(String label, double number) {}

  /** Chooses values. {@code levels} are the formula's, and empty unless it takes a factor. */
  static CovariateValues of(Column column, List<String> levels) {
    if (!column.isNumeric()) {
      List<String> texts =
          levels.isEmpty() ? column.texts().stream().distinct().sorted().toList() : levels;
      return ofLevels(column, texts.stream().map(text -> new Value(text, Double.NaN)).toList());
    }
    double[] sorted = Arrays.stream(column.numbers()).filter(Double::isFinite).sorted().toArray();
    if (!levels.isEmpty()) {
      return ofLevels(
          column,
          values(column, sorted).stream()
              .sorted(Comparator.comparing(value -> !value.label().equals(levels.get(0))))
              .toList());
    }
    double[] curve = span(sorted, 0.01);
    double step = (curve[1] - curve[0]) / (CURVE_POINTS - 1);
    double[] points =
        IntStream.range(0, CURVE_POINTS)
            .mapToDouble(point -> nearest(sorted, curve[0] + point * step))
            .toArray();
    return new CovariateValues(
        column, false, values(column, span(sorted, 0.25)), values(column, points));
  }

  private static CovariateValues ofLevels(Column column, List<Value> levels) {
    return new CovariateValues(
        column, true, levels, levels.subList(0, Math.min(levels.size(), MOST_CURVE_LEVELS)));
  }

  /** Returns the column with every one of some units set to a value. */
  Column constant(Value value, int units) {
    if (!column.isNumeric()) {
      return Column.ofTexts(column.name(), Collections.nCopies(units, value.label()));
    }
    double[] numbers = new double[units];
    Arrays.fill(numbers, value.number());
    return new Column(column.name(), column.kind(), numbers, List.of());
  }

  /** Returns the values that cut off each tail, or the whole range if those are equal. */
  private static double[] span(double[] sorted, double tail) {
    int last = sorted.length - 1;
    int outside = (int) (tail * last);
    int cut = sorted[outside] < sorted[last - outside] ? outside : 0;
    return new double[] {sorted[cut], sorted[last - cut]};
  }

  private static double nearest(double[] sorted, double target) {
    int found = Arrays.binarySearch(sorted, target);
    int above = Math.min(found < 0 ? -found - 1 : found, sorted.length - 1);
    int below = Math.max(above - 1, 0);
    return target - sorted[below] < sorted[above] - target ? sorted[below] : sorted[above];
  }

  private static List<Value> values(Column column, double[] numbers) {
    return Arrays.stream(numbers)
        .distinct()
        .mapToObj(number -> new Value(label(column, number), number))
        .toList();
  }

  static String label(Column column, double number) {
    return column.kind() == Column.Kind.DATE
        ? LocalDate.ofEpochDay((long) Math.floor(number)).toString()
        : Names.number(number);
  }
}
