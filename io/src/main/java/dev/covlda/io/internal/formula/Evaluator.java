package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.Expression.Kind;
import dev.covlda.io.internal.formula.Value.Meaning;
import dev.covlda.io.internal.formula.numeric.Population;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.DeclaredFactor;
import dev.covlda.io.internal.input.Names;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Computes a formula's expressions over a table.
 *
 * @param population null unless the table is only a sample of the units to learn from
 * @param needed the units whose results are used, and so must be finite
 * @param inOffset whether the result is an offset, which no constant may be added to
 */
record Evaluator(
    CovariateTable table,
    int @Nullable [] totals,
    Learnt learnt,
    @Nullable Population population,
    IntPredicate needed,
    boolean inOffset) {
  private static final String FUNCTIONS =
      "I, log, log2, log10, log1p, exp, sqrt, abs, sin, cos, tan, floor, ceiling, round, pmin,"
          + " pmax, ifelse, scale, poly, s, ns, bs, cut, factor, as.factor, ordered, as.ordered,"
          + " relevel, droplevels, as.numeric, as.double, as.integer, as.character, as.logical,"
          + " as.Date, offset and gp";

  Evaluator(
      CovariateTable table,
      int @Nullable [] totals,
      Learnt learnt,
      @Nullable Population population) {
    this(table, totals, learnt, population, unit -> true, false);
  }

  /** Returns an evaluator whose results matter only for some of the units. */
  Evaluator where(IntPredicate taken) {
    return new Evaluator(table, totals, learnt, population, needed.and(taken), inOffset);
  }

  /** What is learnt depends on every unit, whichever branch it takes. */
  Evaluator everywhere() {
    return new Evaluator(table, totals, learnt, population, unit -> true, inOffset);
  }

  int units() {
    return table.units();
  }

  double[] offset(Expression node) {
    return new Evaluator(table, totals, learnt, population, needed, true).numbers(node);
  }

  double[] numbers(Expression node) {
    Value value = evaluate(node);
    if (value instanceof Value.Numbers numbers) {
      return numbers.values();
    }
    throw Arguments.error(
        node, "one number for each unit is needed here" + Conversions.advice(value, node));
  }

  Value evaluate(Expression node) {
    return switch (node.kind()) {
      case NAME -> variable(node);
      case NUMBER, STRING, CONSTANT -> repeated(node);
      case BRACKETS -> evaluate(node.operand(0));
      case OPERATOR -> new Operators(this).apply(node);
      case CALL -> call(node);
      case GROUP -> throw Arguments.error(node, "a group must be a term of its own");
    };
  }

  /** Gives every unit the same constant. */
  Value repeated(Expression node) {
    Value one = new Constants(this).of(node);
    return one instanceof Value.Numbers number
        ? new Value.Numbers(finite(node, unit -> number.values()[0]).values(), number.meaning())
        : new Value.Texts(Collections.nCopies(units(), node.text()));
  }

  Meaning dateMeaning() {
    return learnt.isVersion1() ? Meaning.QUANTITY : Meaning.DATE;
  }

  private Value variable(Expression node) {
    Value value = undeclared(node);
    DeclaredFactor factor = learnt.factors().get(node.text());
    if (factor == null) {
      return value;
    }
    int[] codes =
        Factors.codes(Factors.labels(value, node), factor.levels(), node, table.unitNames());
    return new Value.Factor(factor.levels(), codes, factor.ordered());
  }

  /** Returns a variable's values, whatever levels it was declared to have. */
  Value undeclared(Expression node) {
    String name = node.text();
    if (name.equals(Formula.TOTAL)) {
      if (totals == null) {
        throw new InputException(
            "The formula uses "
                + name
                + ", each unit's total count. Give the counts with --counts.");
      }
      return new Value.Numbers(Arrays.stream(totals).asDoubleStream().toArray());
    }
    Column column = table.column(name);
    for (int unit = 0; unit < units(); unit++) {
      if (column.isMissing(unit)) {
        throw Arguments.error(node, "unit " + unitName(unit) + " has no value");
      }
    }
    if (column.isNumeric()) {
      return new Value.Numbers(
          column.numbers(), column.kind() == Column.Kind.DATE ? dateMeaning() : Meaning.QUANTITY);
    }
    List<String> texts = column.texts();
    return texts.stream().allMatch(text -> text.equals("TRUE") || text.equals("FALSE"))
        ? logical(unit -> texts.get(unit).equals("TRUE"))
        : new Value.Texts(texts);
  }

  private Value call(Expression node) {
    return switch (node.text()) {
      case "I" -> evaluate(Arguments.only(node));
      case "log" -> logarithm(node, new Arguments(node, "base").get("base"));
      case "log2" ->
          logarithm(node, Arguments.only(node), x -> StrictMath.log(x) / StrictMath.log(2));
      case "log10" -> logarithm(node, Arguments.only(node), StrictMath::log10);
      case "log1p" -> map(node, StrictMath::log1p);
      case "exp" -> map(node, StrictMath::exp);
      case "sqrt" -> map(node, Math::sqrt);
      case "abs" -> map(node, Math::abs);
      case "sin" -> map(node, StrictMath::sin);
      case "cos" -> map(node, StrictMath::cos);
      case "tan" -> map(node, StrictMath::tan);
      case "floor" -> map(node, Math::floor);
      case "ceiling" -> map(node, Math::ceil);
      case "round" -> map(node, Math::rint);
      case "pmin" -> fold(node, Math::min);
      case "pmax" -> fold(node, Math::max);
      case "ifelse" -> new Conversions(this).ifElse(node);
      case "as.numeric", "as.double" -> new Conversions(this).asNumeric(node);
      case "as.integer" -> new Conversions(this).asInteger(node);
      case "as.character" -> new Conversions(this).asCharacter(node);
      case "as.logical" -> new Conversions(this).asLogical(node);
      case "as.Date" -> new Conversions(this).asDate(node);
      case "scale" -> new FittedCalls(this).scale(node);
      case "poly" -> new FittedCalls(this).polynomial(node);
      case "s", "ns", "splines::ns" -> new FittedCalls(this).naturalSpline(node);
      case "bs", "splines::bs" -> new FittedCalls(this).basisSpline(node);
      case "cut" -> new Intervals(everywhere()).cut(node);
      case "factor", "as.factor", "ordered", "as.ordered", "droplevels" ->
          new FactorCalls(this).factor(node);
      case "relevel" -> new FactorCalls(this).relevel(node);
      case "gp" -> throw Arguments.error(node, "a field must be a term of its own");
      case "offset" -> throw Arguments.error(node, "an offset must be a term of its own");
      case "c", "seq", "quantile" ->
          throw Arguments.error(node, "a list can only be levels, breaks, knots or follow %in%");
      default -> throw Arguments.error(node, "unknown function. The functions are " + FUNCTIONS);
    };
  }

  private Value map(Expression call, DoubleUnaryOperator function) {
    double[] x = numbers(Arguments.only(call));
    return finite(call, unit -> function.applyAsDouble(x[unit]));
  }

  private Value fold(Expression call, DoubleBinaryOperator function) {
    if (call.operands().stream().anyMatch(operand -> !operand.label().isEmpty())) {
      throw Arguments.error(call, call.text() + " takes columns and numbers alone");
    }
    List<double[]> columns = call.operands().stream().map(this::numbers).toList();
    return finite(
        call, unit -> columns.stream().mapToDouble(x -> x[unit]).reduce(function).orElseThrow());
  }

  private Value logarithm(Expression call, @Nullable Expression base) {
    Value.Numbers natural = logarithm(call, call.operand(0), StrictMath::log);
    if (base == null) {
      return natural;
    }
    double[] bases = numbers(base);
    return finite(call, unit -> natural.values()[unit] / StrictMath.log(bases[unit]));
  }

  private Value.Numbers logarithm(Expression call, Expression operand, DoubleUnaryOperator log) {
    double[] x = numbers(operand);
    return finite(
        call,
        unit -> log.applyAsDouble(x[unit]),
        unit ->
            ("its " + operand.spelling() + " is " + Names.number(x[unit]))
                + (", and a logarithm needs a value above 0" + logarithmAdvice(call, x)));
  }

  private String logarithmAdvice(Expression call, double[] x) {
    if (inOffset) {
      return ". An offset is a known effort, and a unit with none cannot be compared with the rest."
          + " Correct the value, or remove the unit";
    } else if (!learnt.open() || Arrays.stream(x).anyMatch(value -> value < 0)) {
      return "";
    }
    Expression shifted =
        Expression.of(Kind.OPERATOR, "+", call.operand(0), Expression.of(Kind.NUMBER, "1"));
    return ". If 0 is a real value, write " + call.withFirstOperand(shifted).spelling();
  }

  Value logical(IntPredicate test) {
    return new Value.Numbers(
        IntStream.range(0, units()).mapToDouble(u -> test.test(u) ? 1 : 0).toArray(),
        Meaning.TRUTH);
  }

  Value.Numbers finite(Expression node, IntToDoubleFunction function) {
    return finite(node, function, unit -> "");
  }

  /** {@code cause} says why a unit's result is not finite, or is empty. */
  Value.Numbers finite(Expression node, IntToDoubleFunction function, IntFunction<String> cause) {
    double[] values = new double[units()];
    for (int unit = 0; unit < values.length; unit++) {
      values[unit] = function.applyAsDouble(unit);
      if (!Double.isFinite(values[unit]) && needed.test(unit)) {
        String why = cause.apply(unit);
        throw Arguments.error(
            node,
            ("the result for unit " + unitName(unit) + " is not a finite number")
                + (why.isEmpty() ? "" : ": " + why));
      }
    }
    return new Value.Numbers(values);
  }

  String unitName(int unit) {
    return Names.quote(table.unitNames().get(unit));
  }
}
