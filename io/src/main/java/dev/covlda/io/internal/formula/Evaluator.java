package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.Expression.Kind;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Computes a formula's expressions over a table. */
final class Evaluator {
  private static final String FUNCTIONS =
      "I, log, log2, log10, log1p, exp, sqrt, abs, sin, cos, scale, poly, s, ns, factor, relevel,"
          + " as.numeric, as.Date and offset";

  private final CovariateTable table;
  private final int @Nullable [] totals;
  private final FittedCalls fitted;

  /** Codes units by what has been learnt. */
  Evaluator(CovariateTable table, int @Nullable [] totals, Learnt learnt) {
    this(table, totals, learnt, Map.of(), null);
  }

  /** {@code population} is null unless the table is only a sample of the units to learn from. */
  Evaluator(
      CovariateTable table,
      int @Nullable [] totals,
      Learnt learnt,
      Map<String, String> references,
      @Nullable Population population) {
    this.table = table;
    this.totals = totals;
    fitted = new FittedCalls(this, table, learnt, references, population);
  }

  int units() {
    return table.units();
  }

  /** Returns a factor, or finite numbers. */
  Value predictor(Expression node) {
    Value value = evaluate(node);
    if (value instanceof Value.Texts || (value instanceof Value.Numbers n && n.logical())) {
      value = fitted.factor(node, value);
    }
    if (value instanceof Value.Factor factor && factor.levels().size() < 2) {
      throw Arguments.error(
          node, "every unit has the level " + Names.some(factor.levels()) + ". Leave the term out");
    }
    return value;
  }

  double[] numbers(Expression node) {
    Value value = evaluate(node);
    if (value instanceof Value.Numbers numbers) {
      return numbers.values();
    }
    throw Arguments.error(
        node, "one number for each unit is needed here. For digits kept as text, use as.numeric()");
  }

  Value evaluate(Expression node) {
    return switch (node.kind()) {
      case NAME -> variable(node);
      case NUMBER -> constant(node, Double.parseDouble(node.text()));
      case STRING -> new Value.Texts(Collections.nCopies(units(), node.text()));
      case BRACKETS -> evaluate(node.operand(0));
      case OPERATOR -> node.operands().size() == 1 ? unary(node) : binary(node);
      case CALL -> call(node);
    };
  }

  private Value variable(Expression node) {
    String name = node.text();
    if (name.equals("TRUE") || name.equals("FALSE")) {
      return logical(unit -> name.equals("TRUE"));
    }
    if (name.equals(Formula.TOTAL)) {
      if (totals == null) {
        throw new InputException(
            "The formula uses "
                + name
                + ", each unit's total count. Give the counts with --counts.");
      }
      return new Value.Numbers(Arrays.stream(totals).asDoubleStream().toArray(), false);
    }
    Column column = table.column(name);
    for (int unit = 0; unit < units(); unit++) {
      if (column.isMissing(unit)) {
        throw Arguments.error(node, "unit " + unitName(unit) + " has no value");
      }
    }
    if (column.isNumeric()) {
      return new Value.Numbers(column.numbers(), false);
    }
    List<String> texts = column.texts();
    return texts.stream().allMatch(text -> text.equals("TRUE") || text.equals("FALSE"))
        ? logical(unit -> texts.get(unit).equals("TRUE"))
        : new Value.Texts(texts);
  }

  private Value unary(Expression node) {
    double[] x = numbers(node.operand(0));
    return switch (node.text()) {
      case "!" -> logical(unit -> x[unit] == 0);
      case "-" -> finite(node, unit -> -x[unit]);
      default -> new Value.Numbers(x, false);
    };
  }

  private Value binary(Expression node) {
    return switch (node.text()) {
      case "+" -> arithmetic(node, Double::sum);
      case "-" -> arithmetic(node, (a, b) -> a - b);
      case "*" -> arithmetic(node, (a, b) -> a * b);
      case "/" -> arithmetic(node, (a, b) -> a / b);
      case "^" -> arithmetic(node, StrictMath::pow);
      case ":" -> throw Arguments.error(node, "use : between terms, and * to multiply inside I()");
      case "%in%" -> among(node, evaluate(node.operand(0)), Arguments.literals(node.operand(1)));
      default -> comparison(node);
    };
  }

  private Value arithmetic(Expression node, DoubleBinaryOperator operator) {
    double[] left = numbers(node.operand(0));
    double[] right = numbers(node.operand(1));
    return finite(node, unit -> operator.applyAsDouble(left[unit], right[unit]));
  }

  private Value among(Expression node, Value value, List<String> wanted) {
    List<String> labels = Factors.labels(value, node);
    Set<String> set = Set.copyOf(wanted);
    return logical(unit -> set.contains(labels.get(unit)));
  }

  private Value comparison(Expression node) {
    Value first = evaluate(node.operand(0));
    String operator = node.text();
    if (!(first instanceof Value.Numbers numbers)) {
      if (!operator.equals("==") && !operator.equals("!=")) {
        throw Arguments.error(
            node,
            "text can only be compared with == or !=. For digits kept as text, use as.numeric()");
      }
      List<String> left = Factors.labels(first, node);
      List<String> right = Factors.labels(evaluate(node.operand(1)), node);
      return logical(unit -> left.get(unit).equals(right.get(unit)) == operator.equals("=="));
    }
    double[] a = numbers.values();
    Expression second = node.operand(1);
    double[] b = second.kind() == Kind.STRING ? date(second).values() : numbers(second);
    return logical(
        switch (operator) {
          case "<" -> unit -> a[unit] < b[unit];
          case "<=" -> unit -> a[unit] <= b[unit];
          case ">" -> unit -> a[unit] > b[unit];
          case ">=" -> unit -> a[unit] >= b[unit];
          case "==" -> unit -> a[unit] == b[unit];
          case "!=" -> unit -> a[unit] != b[unit];
          case "&" -> unit -> a[unit] != 0 && b[unit] != 0;
          default -> unit -> a[unit] != 0 || b[unit] != 0;
        });
  }

  private Value call(Expression node) {
    return switch (node.text()) {
      case "I" -> evaluate(Arguments.only(node));
      case "log" -> logarithm(node);
      case "log2" -> map(node, x -> StrictMath.log(x) / StrictMath.log(2));
      case "log10" -> map(node, StrictMath::log10);
      case "log1p" -> map(node, StrictMath::log1p);
      case "exp" -> map(node, StrictMath::exp);
      case "sqrt" -> map(node, Math::sqrt);
      case "abs" -> map(node, Math::abs);
      case "sin" -> map(node, StrictMath::sin);
      case "cos" -> map(node, StrictMath::cos);
      case "as.numeric" -> asNumeric(node);
      case "as.Date" ->
          node.operand(0).kind() == Kind.STRING ? date(Arguments.only(node)) : map(node, x -> x);
      case "scale" -> fitted.scale(node);
      case "poly" -> fitted.polynomial(node);
      case "s", "ns" -> fitted.spline(node);
      case "factor", "as.factor" -> fitted.factor(node, new Arguments(node, "levels", "ref"));
      case "relevel" -> fitted.factor(node, new Arguments(node, "ref"));
      case "offset" -> throw Arguments.error(node, "an offset must be a term of its own");
      default -> throw Arguments.error(node, "unknown function. The functions are " + FUNCTIONS);
    };
  }

  private Value map(Expression call, DoubleUnaryOperator function) {
    double[] x = numbers(Arguments.only(call));
    return finite(call, unit -> function.applyAsDouble(x[unit]));
  }

  private Value logarithm(Expression call) {
    Expression base = new Arguments(call, "base").get("base");
    double[] x = numbers(call.operand(0));
    double[] bases = base == null ? null : numbers(base);
    return finite(
        call, unit -> StrictMath.log(x[unit]) / (bases == null ? 1 : StrictMath.log(bases[unit])));
  }

  private Value asNumeric(Expression call) {
    Value value = evaluate(Arguments.only(call));
    if (value instanceof Value.Numbers numbers) {
      return new Value.Numbers(numbers.values(), false);
    }
    List<String> texts = Factors.labels(value, call);
    return finite(
        call,
        unit ->
            texts.get(unit).matches("-?\\d+(\\.\\d+)?")
                ? Double.parseDouble(texts.get(unit))
                : Double.NaN);
  }

  private Value.Numbers date(Expression literal) {
    try {
      return constant(literal, (double) LocalDate.parse(literal.text()).toEpochDay());
    } catch (DateTimeParseException e) {
      throw Arguments.error(
          literal, "expected a number without quotes, or a date such as \"2020-03-31\"");
    }
  }

  private Value.Numbers constant(Expression node, double value) {
    return finite(node, unit -> value);
  }

  private Value logical(IntPredicate test) {
    return new Value.Numbers(
        IntStream.range(0, units()).mapToDouble(u -> test.test(u) ? 1 : 0).toArray(), true);
  }

  Value.Numbers finite(Expression node, IntToDoubleFunction function) {
    double[] values = new double[units()];
    for (int unit = 0; unit < values.length; unit++) {
      values[unit] = function.applyAsDouble(unit);
      if (!Double.isFinite(values[unit])) {
        throw Arguments.error(
            node,
            ("the result for unit " + unitName(unit) + " is not a finite number. ")
                + (node.text().startsWith("log")
                    ? "A logarithm needs values above 0: add a constant, as in log(x + 1)"
                    : "Correct the value, or change the term"));
      }
    }
    return new Value.Numbers(values, false);
  }

  private String unitName(int unit) {
    return Names.quote(table.unitNames().get(unit));
  }
}
