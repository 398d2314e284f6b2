package dev.covlda.io.internal.formula;

import dev.covlda.io.internal.formula.Expression.Kind;
import dev.covlda.io.internal.formula.Value.Meaning;
import dev.covlda.io.internal.input.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;

/** Arithmetic, comparisons and logic, as they are inside a call such as I(). */
record Operators(Evaluator evaluator) {
  static final Map<String, DoubleBinaryOperator> ARITHMETIC =
      Map.of(
          "+", Double::sum,
          "-", (a, b) -> a - b,
          "*", (a, b) -> a * b,
          "/", (a, b) -> a / b,
          "^", StrictMath::pow,
          "%%", Operators::remainder,
          "%/%", (a, b) -> Math.rint((a - remainder(a, b)) / b));

  private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");

  /** R's remainder has the sign of the divisor. */
  private static double remainder(double a, double b) {
    double rest = a % b;
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
  }

  Value apply(Expression node) {
    String operator = node.text();
    if (node.operands().size() == 1) {
      double[] x = evaluator.numbers(node.operand(0));
      return operator.equals("!")
          ? evaluator.logical(unit -> x[unit] == 0)
          : evaluator.finite(node, unit -> operator.equals("-") ? -x[unit] : x[unit]);
    }
    return switch (operator) {
      case ":" -> throw Arguments.error(node, "use : between terms, and * to multiply inside I()");
      case "&&", "||" ->
          throw Arguments.error(node, "to test each unit, write a single " + operator.charAt(0));
      case "%in%" -> among(node);
      default -> COMPARISONS.contains(operator) ? comparison(node) : ofNumbers(node);
    };
  }

  private Value ofNumbers(Expression node) {
    double[] a = evaluator.numbers(node.operand(0));
    double[] b = evaluator.numbers(node.operand(1));
    DoubleBinaryOperator arithmetic = ARITHMETIC.get(node.text());
    if (arithmetic != null) {
      return evaluator.finite(node, unit -> arithmetic.applyAsDouble(a[unit], b[unit]));
    }
    return evaluator.logical(
        node.text().equals("&")
            ? unit -> a[unit] != 0 && b[unit] != 0
            : unit -> a[unit] != 0 || b[unit] != 0);
  }

  private Value among(Expression node) {
    Value value = evaluator.evaluate(node.operand(0));
    Value wanted = new Constants(evaluator).of(node.operand(1));
    if (value instanceof Value.Numbers own
        && wanted instanceof Value.Numbers set
        && !evaluator.learnt().isVersion1()) {
      value = new Value.Numbers(own.values());
      wanted = new Value.Numbers(set.values());
    }
    List<String> labels = Factors.labels(value, node);
    Set<String> set = Set.copyOf(Factors.labels(wanted, node));
    return evaluator.logical(unit -> set.contains(labels.get(unit)));
  }

  private Value comparison(Expression node) {
    Expression before = node.operand(0);
    if (before.kind() == Kind.OPERATOR
        && COMPARISONS.contains(before.text())
        && !evaluator.learnt().isVersion1()) {
      Expression second =
          Expression.of(Kind.OPERATOR, node.text(), before.operand(1), node.operand(1));
      throw Arguments.error(
          node, "comparisons do not chain. Write " + before.spelling() + " & " + second.spelling());
    }
    Value left = evaluator.evaluate(before);
    Value right = evaluator.evaluate(node.operand(1));
    if (isNumberOrDate(left, before, right) && isNumberOrDate(right, node.operand(1), left)) {
      return compare(node, numbers(left, before), numbers(right, node.operand(1)));
    }
    if (node.text().equals("==") || node.text().equals("!=")) {
      List<String> a = Factors.labels(left, node);
      List<String> b = Factors.labels(right, node);
      return evaluator.logical(unit -> a.get(unit).equals(b.get(unit)) == node.text().equals("=="));
    }
    for (Value side : List.of(left, right)) {
      if (side instanceof Value.Factor factor && factor.ordered()) {
        return compare(node, ranks(left, factor, node), ranks(right, factor, node));
      }
    }
    boolean first = !(left instanceof Value.Numbers);
    throw Arguments.error(
        node,
        "text can only be compared with == or !="
            + Conversions.advice(first ? left : right, node.operand(first ? 0 : 1)));
  }

  /** Quoted text beside numbers is a date. */
  private static boolean isNumberOrDate(Value value, Expression node, Value other) {
    return value instanceof Value.Numbers
        || (node.kind() == Kind.STRING
            && other instanceof Value.Numbers numbers
            && numbers.meaning() != Meaning.TRUTH);
  }

  private double[] numbers(Value value, Expression node) {
    if (value instanceof Value.Numbers numbers) {
      return numbers.values();
    }
    double[] days = new double[evaluator.units()];
    Arrays.fill(days, Constants.day(node.text(), node));
    return days;
  }

  private double[] ranks(Value value, Value.Factor order, Expression node) {
    if (value instanceof Value.Factor other && !other.levels().equals(order.levels())) {
      throw Arguments.error(node, "the two factors have different levels");
    }
    Map<String, Integer> places = Names.places(order.levels());
    List<String> labels = Factors.labels(value, node);
    double[] ranks = new double[labels.size()];
    for (int unit = 0; unit < ranks.length; unit++) {
      Integer place = places.get(labels.get(unit));
      if (place == null) {
        throw Factors.notALevel("", labels.get(unit), order.levels(), node);
      }
      ranks[unit] = place;
    }
    return ranks;
  }

  private Value compare(Expression node, double[] a, double[] b) {
    return evaluator.logical(
        switch (node.text()) {
          case "<" -> unit -> a[unit] < b[unit];
          case "<=" -> unit -> a[unit] <= b[unit];
          case ">" -> unit -> a[unit] > b[unit];
          case ">=" -> unit -> a[unit] >= b[unit];
          case "==" -> unit -> a[unit] == b[unit];
          default -> unit -> a[unit] != b[unit];
        });
  }
}
