package dev.covlda.io.internal.formula;

import dev.covlda.io.internal.formula.Expression.Kind;
import dev.covlda.io.internal.formula.Value.Meaning;
import dev.covlda.io.internal.input.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The functions that turn one kind of value into another, by R's rules. */
record Conversions(Evaluator evaluator) {
  private static final Pattern NUMBER = Pattern.compile("[-+]?" + FormulaParser.DIGITS);
  private static final Set<String> TRUE = Set.of("TRUE", "true", "True", "T");
  private static final Set<String> FALSE = Set.of("FALSE", "false", "False", "F");

  /** Returns a sentence on how to make numbers of a value; or none, unless that would work. */
  static String advice(Value value, Expression node) {
    if (value instanceof Value.Texts texts && areNumbers(texts.values())) {
      return ". For digits kept as text, write as.numeric(" + node.spelling() + ")";
    } else if (value instanceof Value.Factor factor && areNumbers(factor.levels())) {
      return ". For the numbers that name its levels, write as.numeric(as.character("
          + node.spelling()
          + "))";
    }
    return "";
  }

  private static boolean areNumbers(List<String> texts) {
    return texts.stream().allMatch(NUMBER.asMatchPredicate());
  }

  Value.Numbers asNumeric(Expression call) {
    Value value = evaluator.evaluate(Arguments.only(call));
    if ((evaluator.learnt().isVersion1() ? value : withoutLevels(value))
        instanceof Value.Numbers numbers) {
      return new Value.Numbers(numbers.values());
    }
    List<String> texts = Factors.labels(value, call);
    return evaluator.finite(
        call,
        unit ->
            NUMBER.matcher(texts.get(unit)).matches()
                ? Double.parseDouble(texts.get(unit))
                : Double.NaN,
        unit -> "it has " + Names.quote(texts.get(unit)));
  }

  Value asInteger(Expression call) {
    double[] x = asNumeric(call).values();
    return evaluator.finite(
        call,
        unit -> Math.abs(x[unit]) < 0x1p31 ? (int) x[unit] : Double.NaN,
        unit -> Names.number(x[unit]) + " is too large for an integer");
  }

  Value asCharacter(Expression call) {
    return new Value.Texts(Factors.labels(evaluator.evaluate(Arguments.only(call)), call));
  }

  Value asLogical(Expression call) {
    Value value = evaluator.evaluate(Arguments.only(call));
    if (value instanceof Value.Numbers numbers) {
      return evaluator.logical(unit -> numbers.values()[unit] != 0);
    }
    List<String> texts = Factors.labels(value, call);
    Value.Numbers truths =
        evaluator.finite(
            call,
            u -> TRUE.contains(texts.get(u)) ? 1 : FALSE.contains(texts.get(u)) ? 0 : Double.NaN,
            u -> Names.quote(texts.get(u)) + " is neither TRUE nor FALSE");
    return evaluator.logical(unit -> truths.values()[unit] == 1);
  }

  Value asDate(Expression call) {
    Expression operand = Arguments.only(call);
    return operand.kind() == Kind.STRING
        ? evaluator.repeated(call)
        : new Value.Numbers(evaluator.numbers(operand), evaluator.dateMeaning());
  }

  /** Each branch need only be defined where it is taken, as in ifelse(x > 0, log(x), 0). */
  Value ifElse(Expression call) {
    Arguments arguments = new Arguments(call, "yes", "no");
    double[] test = evaluator.numbers(call.operand(0));
    Value yes =
        withoutLevels(evaluator.where(u -> test[u] != 0).evaluate(arguments.require("yes")));
    Value no = withoutLevels(evaluator.where(u -> test[u] == 0).evaluate(arguments.require("no")));
    IntStream units = IntStream.range(0, test.length);
    if (yes instanceof Value.Numbers a && no instanceof Value.Numbers b) {
      return new Value.Numbers(
          units.mapToDouble(u -> (test[u] != 0 ? a : b).values()[u]).toArray(),
          a.logical() && b.logical() ? Meaning.TRUTH : Meaning.QUANTITY);
    }
    List<String> a = Factors.labels(yes, call);
    List<String> b = Factors.labels(no, call);
    return new Value.Texts(units.mapToObj(u -> (test[u] != 0 ? a : b).get(u)).toList());
  }

  /** Leaves what R keeps underneath: a factor's codes from 1, and a date's day number. */
  private static Value withoutLevels(Value value) {
    if (value instanceof Value.Factor factor) {
      return new Value.Numbers(Arrays.stream(factor.codes()).mapToDouble(c -> c + 1).toArray());
    }
    return value instanceof Value.Numbers numbers && numbers.meaning() == Meaning.DATE
        ? new Value.Numbers(numbers.values())
        : value;
  }
}
