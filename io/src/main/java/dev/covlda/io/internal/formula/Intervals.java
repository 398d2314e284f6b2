package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** R's cut, which sorts numbers into intervals. New units get the fitted units' breaks. */
record Intervals(Evaluator evaluator) {
  private static final int DEFAULT_DIGITS = 3;

  /** R adds digits to the names of breaks until they differ, up to this many. */
  private static final int ENOUGH_DIGITS = 12;

  private static final int MOST_DIGITS = 17;

  Value cut(Expression call) {
    Arguments arguments =
        new Arguments(
            call, "breaks", "labels", "include.lowest", "right", "dig.lab", "ordered_result");
    Expression operand = call.operand(0);
    if (evaluator.evaluate(operand) instanceof Value.Numbers numbers
        && numbers.meaning() == Value.Meaning.DATE) {
      throw arguments.error(
          "dates cannot be cut. To cut days since 1970-01-01, write as.numeric("
              + operand.spelling()
              + ")");
    }
    double[] x = evaluator.numbers(operand);
    double[] breaks = breaks(call, arguments.require("breaks"), x);
    boolean right = arguments.flag("right", true);
    boolean bothEnds = arguments.flag("include.lowest", false);
    int[] codes = new int[x.length];
    for (int unit = 0; unit < x.length; unit++) {
      // Adding 0 makes -0 equal to a break at 0.
      int found = Arrays.binarySearch(breaks, x[unit] + 0.0);
      int interval = found < 0 ? -found - 2 : right ? found - 1 : found;
      codes[unit] =
          found >= 0 && bothEnds ? Math.max(0, Math.min(interval, breaks.length - 2)) : interval;
      if (codes[unit] < 0 || codes[unit] > breaks.length - 2) {
        throw outside(call, unit, x[unit], breaks, found >= 0);
      }
    }
    Expression given = arguments.get("labels");
    if (given != null && Arguments.isFlag(given) && !arguments.flag("labels", true)) {
      return new Value.Numbers(Arrays.stream(codes).mapToDouble(code -> code + 1).toArray());
    }
    List<String> labels =
        given == null
            ? names(
                breaks, right, bothEnds, arguments.whole("dig.lab", DEFAULT_DIGITS, MOST_DIGITS))
            : new Constants(evaluator).texts(given);
    if (labels.size() != breaks.length - 1) {
      throw arguments.error(
          ("the breaks make " + Names.amount(breaks.length - 1L, "interval") + ", not ")
              + (labels.size() + ". Give one label for each"));
    }
    List<String> levels = labels.stream().distinct().toList();
    return new Value.Factor(
        levels,
        Factors.codes(Names.select(labels, codes), levels, call, evaluator.table().unitNames()),
        arguments.flag("ordered_result", false));
  }

  private double[] breaks(Expression call, Expression given, double[] x) {
    double[] breaks = new Constants(evaluator).numbers(given);
    if (breaks.length == 1) {
      if (breaks[0] < 2 || breaks[0] > Limits.DESIGN_WIDTH) {
        throw Arguments.error(
            call, "a single number counts the intervals, from 2 to " + Limits.DESIGN_WIDTH);
      }
      int intervals = (int) breaks[0];
      return evaluator.learnt().constantsOf(call, () -> equalWidths(call, x, intervals));
    }
    double[] sorted = Arrays.stream(breaks).map(value -> value + 0.0).sorted().toArray();
    for (int at = 1; at < sorted.length; at++) {
      if (sorted[at] == sorted[at - 1]) {
        throw Arguments.error(call, "two breaks are at " + Names.number(sorted[at]));
      }
    }
    return sorted;
  }

  /** As R does, moves each end out by a thousandth of the range. */
  private double[] equalWidths(Expression call, double[] x, int intervals) {
    double[] range =
        new FittedCalls(evaluator).fitted(call, x, 2).quantiles(new double[] {0, 1}, false);
    double[] breaks = Constants.evenly(range[0], range[1], intervals + 1);
    breaks[0] -= (range[1] - range[0]) / 1000;
    breaks[intervals] += (range[1] - range[0]) / 1000;
    return breaks;
  }

  private InputException outside(
      Expression call, int unit, double value, double[] breaks, boolean atOpenEnd) {
    String fix =
        atOpenEnd
            ? ". Add include.lowest = TRUE"
            : ". Add " + (value < breaks[0] ? "-Inf" : "Inf") + " to the breaks";
    return Arguments.error(
        call,
        ("unit " + evaluator.unitName(unit) + " has " + Names.number(value))
            + (", which is in no interval from " + spell(breaks[0], ENOUGH_DIGITS))
            + (" to " + spell(breaks[breaks.length - 1], ENOUGH_DIGITS))
            + (evaluator.learnt().open() ? fix : ""));
  }

  private static List<String> names(double[] breaks, boolean right, boolean bothEnds, int fewest) {
    for (int digits = fewest; digits <= Math.max(ENOUGH_DIGITS, fewest); digits++) {
      List<String> ends = new ArrayList<>();
      for (double value : breaks) {
        // R pads Inf to the width of -Inf.
        boolean padded = value == Double.POSITIVE_INFINITY && Double.isInfinite(breaks[0]);
        ends.add((padded ? " " : "") + spell(value, digits));
      }
      if (Names.repeated(ends).isEmpty()) {
        List<String> names = new ArrayList<>();
        for (int at = 1; at < ends.size(); at++) {
          names.add(
              (!right || (bothEnds && at == 1) ? "[" : "(")
                  + (ends.get(at - 1) + "," + ends.get(at))
                  + (right || (bothEnds && at == ends.size() - 1) ? "]" : ")"));
        }
        return names;
      }
    }
    return Names.numbered(1, breaks.length - 1).stream().map(at -> "Range_" + at).toList();
  }

  /** Spells a number as C's %g does. */
  private static String spell(double value, int digits) {
    if (Double.isInfinite(value)) {
      return value < 0 ? "-Inf" : "Inf";
    }
    BigDecimal rounded =
        new BigDecimal(value, new MathContext(digits, RoundingMode.HALF_EVEN)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < digits
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString()
            + String.format(Locale.ROOT, "e%+03d", exponent);
  }
}
