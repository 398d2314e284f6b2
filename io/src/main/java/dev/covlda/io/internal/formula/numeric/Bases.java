package dev.covlda.io.internal.formula.numeric;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Orthogonal polynomials, natural cubic splines and B-splines. */
public final class Bases {
  public static final int MOST_DEGREES = 20;

  private Bases() {}

  /**
   * Returns the three-term recurrence of the polynomials orthogonal over x, as R's poly keeps it:
   * {@code degree} centres, then {@code degree + 1} squared norms.
   */
  public static double[] recurrence(Variable x, int degree) {
    double[] recurrence = new double[2 * degree + 1];
    for (int step = 0; step <= degree; step++) {
      int order = step;
      double norm = x.sum(value -> squared(value, recurrence, order));
      recurrence[degree + order] = norm;
      if (order < degree) {
        recurrence[order] = x.sum(value -> value * squared(value, recurrence, order)) / norm;
      }
    }
    return recurrence;
  }

  private static double squared(double value, double[] recurrence, int order) {
    double polynomial = polynomial(value, recurrence, order);
    return polynomial * polynomial;
  }

  private static double polynomial(double value, double[] recurrence, int order) {
    int degree = recurrence.length / 2;
    double previous = 0;
    double current = 1;
    for (int step = 0; step < order; step++) {
      double ratio = step == 0 ? 0 : recurrence[degree + step] / recurrence[degree + step - 1];
      double next = (value - recurrence[step]) * current - ratio * previous;
      previous = current;
      current = next;
    }
    return current;
  }

  public static double[][] polynomials(double[] x, double[] recurrence) {
    int degree = recurrence.length / 2;
    return IntStream.rangeClosed(1, degree)
        .mapToObj(
            order -> {
              double length = Math.sqrt(recurrence[degree + order]);
              return Arrays.stream(x)
                  .map(value -> polynomial(value, recurrence, order) / length)
                  .toArray();
            })
        .toArray(double[][]::new);
  }

  /** Returns R's contr.poly: the orthonormal polynomials over equally spaced levels. */
  public static double[][] contrasts(int levels) {
    double[] scores = IntStream.range(0, levels).asDoubleStream().toArray();
    return polynomials(scores, recurrence(new Variable.Local(scores), levels - 1));
  }

  /**
   * Returns every B-spline on the knots, by the recurrence of Cox and de Boor. Past a boundary the
   * nearest polynomial piece goes on, as in R's bs.
   */
  public static double[][] basisSplines(double[] x, double[] knots, int degree) {
    int last = knots.length - 1;
    double[][] columns = new double[last + degree][x.length];
    double[] heights = new double[degree + 1];
    for (int unit = 0; unit < x.length; unit++) {
      int piece = 0;
      while (piece < last - 1 && x[unit] >= knots[piece + 1]) {
        piece++;
      }
      heights[0] = 1;
      for (int order = 1; order <= degree; order++) {
        double carried = 0;
        for (int spline = 0; spline < order; spline++) {
          double from = knots[Math.max(0, piece + spline + 1 - order)];
          double to = knots[Math.min(last, piece + spline + 1)];
          double share = heights[spline] / (to - from);
          heights[spline] = carried + (to - x[unit]) * share;
          carried = (x[unit] - from) * share;
        }
        heights[order] = carried;
      }
      for (int spline = 0; spline <= degree; spline++) {
        columns[piece + spline][unit] = heights[spline];
      }
    }
    return columns;
  }

  /**
   * Returns, for each knot but the first, the natural spline that is 1 there and 0 at the others.
   * So a coefficient is the curve's height at its knot, above that at the first.
   */
  public static double[][] naturalSplines(double[] x, double[] knots) {
    int last = knots.length - 1;
    DMatrixRMaj curvature = curvatures(knots);
    double[][] columns = new double[last][x.length];
    for (int unit = 0; unit < x.length; unit++) {
      int found = Arrays.binarySearch(knots, x[unit]);
      int left = Math.max(0, Math.min(last - 1, found >= 0 ? found : -found - 2));
      double width = knots[left + 1] - knots[left];
      double along = (x[unit] - knots[left]) / width;
      for (int knot = 1; knot <= last; knot++) {
        double line = knot == left ? 1 - along : knot == left + 1 ? along : 0;
        double bend =
            bend(1 - along) * curvature.get(left, knot)
                + bend(along) * curvature.get(left + 1, knot);
        columns[knot - 1][unit] = line + bend * width * width / 6;
      }
    }
    return columns;
  }

  /** The cubic part of a piece, continued as a straight line past the outer knots. */
  private static double bend(double along) {
    return along < 0 ? -along : along > 1 ? 2 * (along - 1) : along * along * along - along;
  }

  /** Returns the second derivative, at each knot (row), of each knot's spline (column). */
  private static DMatrixRMaj curvatures(double[] knots) {
    int size = knots.length;
    DMatrixRMaj system = CommonOps_DDRM.identity(size);
    DMatrixRMaj slopeChanges = new DMatrixRMaj(size, size);
    for (int knot = 1; knot < size - 1; knot++) {
      double before = knots[knot] - knots[knot - 1];
      double after = knots[knot + 1] - knots[knot];
      double span = before + after;
      system.set(knot, knot - 1, before / span / 2);
      system.set(knot, knot + 1, after / span / 2);
      slopeChanges.set(knot, knot - 1, 3 / (before * span));
      slopeChanges.set(knot, knot, -3 / (before * after));
      slopeChanges.set(knot, knot + 1, 3 / (after * span));
    }
    DMatrixRMaj curvatures = new DMatrixRMaj(size, size);
    CommonOps_DDRM.solve(system, slopeChanges, curvatures);
    return curvatures;
  }
}
