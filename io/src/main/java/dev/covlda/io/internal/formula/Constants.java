package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.Expression.Kind;
import dev.covlda.io.internal.formula.Value.Meaning;
import dev.covlda.io.internal.input.Limits;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** Computes the arguments that are the same for every unit: levels, breaks, knots and sets. */
record Constants(Evaluator evaluator) {
  private static final int LONGEST = 100_000;

  /** R lets the last step of a range overshoot by this much. */
  private static final double FUZZ = 1e-10;

  /** Returns numbers or texts, at least one. */
  Value of(Expression node) {
    return switch (node.kind()) {
      case NUMBER -> new Value.Numbers(Double.parseDouble(node.text()));
      case STRING -> new Value.Texts(List.of(node.text()));
      case CONSTANT -> named(node);
      case BRACKETS -> of(node.operand(0));
      case OPERATOR -> operation(node);
      case CALL -> call(node);
      case NAME, GROUP -> throw notConstant(node);
    };
  }

  List<String> texts(Expression node) {
    return Factors.labels(of(node), node);
  }

  double[] numbers(Expression node) {
    if (of(node) instanceof Value.Numbers numbers
        && Arrays.stream(numbers.values()).noneMatch(Double::isNaN)) {
      return numbers.values();
    }
    throw Arguments.error(node, "numbers are needed here");
  }

  double number(Expression node) {
    double[] values = numbers(node);
    if (values.length != 1 || Double.isInfinite(values[0])) {
      throw Arguments.error(node, "one finite number is needed here");
    }
    return values[0];
  }

  static double day(String text, Expression source) {
    try {
      return (double) LocalDate.parse(text).toEpochDay();
    } catch (DateTimeParseException e) {
      throw Arguments.error(
          source, "expected a number without quotes, or a date such as \"2020-03-31\"");
    }
  }

  private static Value named(Expression node) {
    return switch (node.text()) {
      case "TRUE", "T" -> new Value.Numbers(new double[] {1}, Meaning.TRUTH);
      case "FALSE", "F" -> new Value.Numbers(new double[] {0}, Meaning.TRUTH);
      case "pi" -> new Value.Numbers(Math.PI);
      case "Inf" -> new Value.Numbers(Double.POSITIVE_INFINITY);
      default -> throw Arguments.error(node, "every unit needs a value");
    };
  }

  private Value operation(Expression node) {
    if (node.is(Kind.OPERATOR, ":")) {
      double from = number(node.operand(0));
      double to = number(node.operand(1));
      return steps(node, from, to, from <= to ? 1 : -1);
    }
    DoubleBinaryOperator operator = Operators.ARITHMETIC.get(node.text());
    if (operator == null) {
      throw notConstant(node);
    }
    boolean sign = node.operands().size() == 1;
    double[] left = sign ? new double[] {0} : numbers(node.operand(0));
    double[] right = numbers(node.operand(sign ? 0 : 1));
    return new Value.Numbers(
        IntStream.range(0, Math.max(left.length, right.length))
            .mapToDouble(
                i -> operator.applyAsDouble(left[i % left.length], right[i % right.length]))
            .toArray());
  }

  private Value call(Expression node) {
    return switch (node.text()) {
      case "c" -> joined(node);
      case "seq" -> sequence(node);
      case "quantile" -> new FittedCalls(evaluator).quantiles(node);
      case "as.Date" ->
          new Value.Numbers(
              texts(Arguments.only(node)).stream().mapToDouble(text -> day(text, node)).toArray(),
              evaluator.dateMeaning());
      default -> throw notConstant(node);
    };
  }

  private Value joined(Expression call) {
    List<Value> items = call.operands().stream().map(this::of).toList();
    if (items.stream().anyMatch(Value.Texts.class::isInstance)) {
      List<String> texts =
          items.stream().flatMap(item -> Factors.labels(item, call).stream()).toList();
      requireLength(texts.size(), call);
      return new Value.Texts(texts);
    }
    List<Value.Numbers> parts = items.stream().map(Value.Numbers.class::cast).toList();
    requireLength(parts.stream().mapToInt(part -> part.values().length).sum(), call);
    Meaning first = parts.get(0).meaning();
    return new Value.Numbers(
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.values())).toArray(),
        parts.stream().allMatch(part -> part.meaning() == first) ? first : Meaning.QUANTITY);
  }

  private Value sequence(Expression call) {
    Arguments arguments = new Arguments(call, "to", "by", "length.out");
    double from = number(call.operand(0));
    double to = number(arguments.require("to"));
    Expression by = arguments.get("by");
    if (arguments.get("length.out") == null) {
      return steps(call, from, to, by != null ? number(by) : from <= to ? 1 : -1);
    } else if (by != null) {
      throw arguments.error("by and length.out cannot both be given");
    }
    return new Value.Numbers(
        evenly(from, to, arguments.whole("length.out", 1, Limits.DESIGN_WIDTH)));
  }

  /** Returns equally spaced numbers, with both ends. */
  static double[] evenly(double from, double to, int length) {
    double by = (to - from) / (length - 1);
    return IntStream.range(0, length)
        .mapToDouble(i -> i == 0 ? from : i == length - 1 ? to : from + i * by)
        .toArray();
  }

  private static Value steps(Expression node, double from, double to, double by) {
    double steps = from == to ? 0 : (to - from) / by;
    if (steps < 0 || by == 0) {
      throw Arguments.error(node, "these steps never reach the end");
    }
    requireLength((long) Math.min(steps, LONGEST) + 1, node);
    boolean exact = node.kind() == Kind.OPERATOR;
    return new Value.Numbers(
        IntStream.rangeClosed(0, (int) (steps + FUZZ))
            .mapToDouble(i -> from + i * by)
            .map(x -> exact ? x : by > 0 ? Math.min(x, to) : Math.max(x, to))
            .toArray());
  }

  private static void requireLength(long length, Expression node) {
    if (length > LONGEST) {
      throw Limits.exceeded(LONGEST, "In the formula, " + node.spelling(), "items in a list");
    }
  }

  private static InputException notConstant(Expression node) {
    return Arguments.error(
        node, "expected numbers or \"quoted\" levels, as in c(\"a\", \"b\") or 2019:2021");
  }
}
