package dev.covlda.io.internal.formula;

import dev.covlda.io.internal.input.CovariateTable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The functions that learn something from the fitted units (a centre, knots, levels), and apply it
 * unchanged to new ones.
 */
record FittedCalls(
    Evaluator evaluator,
    CovariateTable table,
    Learnt learnt,
    Map<String, String> references,
    @Nullable Population population) {
  private static final int DEFAULT_SPLINE_DF = 4;
  private static final int MOST_DEGREES = 20;
  private static final int MOST_SPLINE_DF = 100;

  Value scale(Expression call) {
    Arguments arguments = new Arguments(call, "center", "scale");
    double[] x = evaluator.numbers(call.operand(0));
    double[] shift =
        learnt.constantsOf(
            call,
            () -> {
              Variable all = fitted(call, x, 2);
              double size = all.sum(v -> 1);
              double centre = arguments.flag("center", true) ? all.sum(v -> v) / size : 0;
              double squares = all.sum(v -> (v - centre) * (v - centre));
              return new double[] {
                centre, arguments.flag("scale", true) ? Math.sqrt(squares / (size - 1)) : 1
              };
            });
    return evaluator.finite(call, unit -> (x[unit] - shift[0]) / shift[1]);
  }

  Value polynomial(Expression call) {
    Arguments arguments = new Arguments(call, "degree", "raw");
    int degree = arguments.whole("degree", 1, MOST_DEGREES);
    double[] x = evaluator.numbers(call.operand(0));
    if (arguments.flag("raw", false)) {
      return new Value.Basis(
          IntStream.rangeClosed(1, degree)
              .mapToObj(
                  power -> evaluator.finite(call, unit -> StrictMath.pow(x[unit], power)).values())
              .toArray(double[][]::new));
    }
    double[] recurrence =
        learnt.constantsOf(call, () -> Bases.recurrence(fitted(call, x, degree + 1), degree));
    return new Value.Basis(Bases.polynomials(x, recurrence));
  }

  Value spline(Expression call) {
    int df = new Arguments(call, "df").whole("df", DEFAULT_SPLINE_DF, MOST_SPLINE_DF);
    double[] x = evaluator.numbers(call.operand(0));
    double[] knots = learnt.constantsOf(call, () -> Bases.knots(fitted(call, x, df + 1), df));
    return new Value.Basis(Bases.naturalSplines(x, knots));
  }

  /** Returns a call's operand over all fitted units, which must have enough distinct values. */
  private Variable fitted(Expression call, double[] here, int needed) {
    Learnt known = learnt.closed();
    Variable x =
        population == null
            ? new Variable.Local(here)
            : new Variable.Spread(
                population,
                (part, sums) -> new Evaluator(part, sums, known).numbers(call.operand(0)));
    long distinct = x.distinct(needed);
    if (distinct < needed) {
      throw Arguments.error(
          call,
          "this needs "
              + needed
              + " distinct values, and the column has "
              + distinct
              + ". Use a simpler term");
    }
    return x;
  }

  Value factor(Expression call, Arguments arguments) {
    return factor(
        call,
        call.operand(0),
        evaluator.evaluate(call.operand(0)),
        arguments.get("levels"),
        arguments.get("ref"));
  }

  /** Codes text or logical values that stand alone as a term. */
  Value factor(Expression node, Value value) {
    return factor(node, node, value, null, null);
  }

  private List<String> fittedLevels(Expression node, Expression source, Value here) {
    if (population == null || here instanceof Value.Factor) {
      return Factors.levels(here, node);
    }
    Learnt known = learnt.closed();
    return Factors.levels(
        population.each(
            (part, sums) ->
                Factors.distinct(new Evaluator(part, sums, known).evaluate(source), node)),
        node);
  }

  /** {@code value} is that of {@code source}, which is the node or its operand. */
  private Value factor(
      Expression node,
      Expression source,
      Value value,
      @Nullable Expression order,
      @Nullable Expression reference) {
    List<String> levels =
        learnt.levelsOf(
            node,
            () -> {
              List<String> found =
                  order == null
                      ? fittedLevels(node, source, value)
                      : Arguments.literals(order).stream().distinct().toList();
              if (reference != null) {
                return Factors.withReference(found, Arguments.literals(reference).get(0), node);
              }
              for (Map.Entry<String, String> chosen : references.entrySet()) {
                if (Formula.isFactorOf(node, chosen.getKey())) {
                  return Factors.withReference(found, chosen.getValue(), node);
                }
              }
              return found;
            });
    return Factors.code(Factors.labels(value, node), levels, node, table.unitNames());
  }
}
