package dev.covlda.io.internal.formula;

import dev.covlda.io.internal.formula.numeric.Bases;
import dev.covlda.io.internal.formula.numeric.Population;
import dev.covlda.io.internal.formula.numeric.Variable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The functions that learn numbers from the fitted units (a centre, knots), and apply them
 * unchanged to new ones.
 */
final class FittedCalls {
  private static final int DEFAULT_SPLINE_DF = 4;
  private static final int MOST_SPLINE_DF = 100;
  private static final int CUBIC = 3;
  private static final double[] QUARTILES = {0, 0.25, 0.5, 0.75, 1};

  private final Evaluator evaluator;
  private final Learnt learnt;
  private final Constants constants;

  FittedCalls(Evaluator evaluator) {
    this.evaluator = evaluator.everywhere();
    learnt = evaluator.learnt();
    constants = new Constants(this.evaluator);
  }

  Value scale(Expression call) {
    Arguments arguments = new Arguments(call, "center", "scale");
    double[] x = evaluator.numbers(call.operand(0));
    double[] shift = learnt.constantsOf(call, () -> centreAndScale(arguments, fitted(call, x, 2)));
    return evaluator.finite(call, unit -> (x[unit] - shift[0]) / shift[1]);
  }

  private double[] centreAndScale(Arguments arguments, Variable all) {
    double size = all.sum(v -> 1);
    double centre = chosen(arguments, "center", all.sum(v -> v) / size, 0);
    double squares = all.sum(v -> (v - centre) * (v - centre));
    return new double[] {centre, chosen(arguments, "scale", Math.sqrt(squares / (size - 1)), 1)};
  }

  /** Reads an argument that is a number, or else says whether to take the data's own. */
  private double chosen(Arguments arguments, String parameter, double own, double neutral) {
    Expression given = arguments.get(parameter);
    if (given != null && !Arguments.isFlag(given)) {
      return constants.number(given);
    }
    return arguments.flag(parameter, true) ? own : neutral;
  }

  Value polynomial(Expression call) {
    Arguments arguments = new Arguments(call, "degree", "raw");
    int degree = arguments.whole("degree", 1, Bases.MOST_DEGREES);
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

  Value quantiles(Expression call) {
    Expression given = new Arguments(call, "probs").get("probs");
    double[] shares = given == null ? QUARTILES : constants.numbers(given);
    if (Arrays.stream(shares).anyMatch(share -> share < 0 || share > 1)) {
      throw Arguments.error(call, "the shares must lie from 0 to 1");
    }
    return new Value.Numbers(
        learnt.constantsOf(
            call,
            () -> fitted(call, evaluator.numbers(call.operand(0)), 1).quantiles(shares, false)));
  }

  Value naturalSpline(Expression call) {
    // s() must not take mgcv's k for the start of knots.
    Arguments arguments =
        call.text().equals("s")
            ? new Arguments(call, "df")
            : new Arguments(call, "df", "knots", "intercept", "Boundary.knots");
    if (arguments.flag("intercept", false)) {
      throw arguments.error("a natural spline here has no intercept of its own");
    }
    int inner = arguments.whole("df", DEFAULT_SPLINE_DF, MOST_SPLINE_DF) - 1;
    double[] x = evaluator.numbers(call.operand(0));
    double[] knots = learnt.constantsOf(call, () -> knots(call, arguments, x, inner, true));
    return new Value.Basis(Bases.naturalSplines(x, knots));
  }

  Value basisSpline(Expression call) {
    Arguments arguments =
        new Arguments(call, "df", "knots", "degree", "intercept", "Boundary.knots");
    int degree = arguments.whole("degree", CUBIC, Bases.MOST_DEGREES);
    boolean intercept = arguments.flag("intercept", false);
    int fewest = degree + (intercept ? 1 : 0);
    int inner = arguments.whole("df", fewest, MOST_SPLINE_DF) - fewest;
    if (inner < 0 && arguments.get("knots") == null) {
      throw arguments.error("df must be at least " + fewest);
    }
    double[] x = evaluator.numbers(call.operand(0));
    double[] knots = learnt.constantsOf(call, () -> knots(call, arguments, x, inner, false));
    double[][] columns = Bases.basisSplines(x, knots, degree);
    return new Value.Basis(Arrays.copyOfRange(columns, intercept ? 0 : 1, columns.length));
  }

  /**
   * Returns the knots in order, with the two boundaries. Unless given, the inner ones are
   * quantiles.
   *
   * @param apart whether knots must differ, so that quantiles which tie give way to those of the
   *     distinct values
   */
  private double[] knots(
      Expression call, Arguments arguments, double[] x, int inner, boolean apart) {
    Expression given = arguments.get("knots");
    Expression boundary = arguments.get("Boundary.knots");
    Variable all = fitted(call, x, given == null ? inner + 2 : 2);
    double[] ends =
        boundary == null ? all.quantiles(new double[] {0, 1}, false) : constants.numbers(boundary);
    if (ends.length != 2 || !Double.isFinite(ends[0] - ends[1])) {
      throw arguments.error("Boundary.knots must be two finite numbers");
    }
    double low = Math.min(ends[0], ends[1]);
    double high = Math.max(ends[0], ends[1]);
    double[] between = given == null ? new double[0] : constants.numbers(given);
    if (given == null && inner > 0) {
      Variable inside = boundary == null ? all : all.within(low, high);
      requireDistinct(call, inside, 1);
      double[] shares =
          IntStream.rangeClosed(1, inner).mapToDouble(i -> (double) i / (inner + 1)).toArray();
      between = inside.quantiles(shares, false);
      if (apart && !areInside(between, low, high, true)) {
        between = inside.quantiles(shares, true);
      }
    }
    if (between.length > MOST_SPLINE_DF) {
      throw arguments.error("a spline has at most " + MOST_SPLINE_DF + " knots");
    } else if (low == high || !areInside(between, low, high, apart)) {
      throw arguments.error(
          given == null
              ? "so many units share the lowest or highest value that a knot falls on it"
              : "the knots must " + (apart ? "differ, and " : "") + "lie between the boundaries");
    }
    return DoubleStream.concat(DoubleStream.of(low, high), Arrays.stream(between))
        .sorted()
        .toArray();
  }

  private static boolean areInside(double[] knots, double low, double high, boolean apart) {
    return Arrays.stream(knots).allMatch(knot -> knot > low && knot < high)
        && (!apart || Arrays.stream(knots).distinct().count() == knots.length);
  }

  /** Returns a call's operand over all fitted units, which must have enough distinct values. */
  Variable fitted(Expression call, double[] here, int needed) {
    Learnt known = learnt.closed();
    Population population = evaluator.population();
    Variable x =
        population == null
            ? new Variable.Local(here)
            : new Variable.Spread(
                population,
                (part, sums) -> new Evaluator(part, sums, known, null).numbers(call.operand(0)));
    requireDistinct(call, x, needed);
    return x;
  }

  private static void requireDistinct(Expression call, Variable x, int needed) {
    long distinct = x.distinct(needed);
    if (distinct < needed) {
      throw Arguments.error(
          call, "this needs " + needed + " distinct values, and the column has " + distinct);
    }
  }
}
