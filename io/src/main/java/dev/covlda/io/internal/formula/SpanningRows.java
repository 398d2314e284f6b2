package dev.covlda.io.internal.formula;

import dev.covlda.Design;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.numeric.Aliasing;
import dev.covlda.io.internal.formula.numeric.Population;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Checks the rank of a design in parts, on a few rows of each that span all its others. */
final class SpanningRows {
  /** In squared lengths, well below what {@link Aliasing} takes for a column's own. */
  private static final double NEGLIGIBLE = 1e-20;

  private SpanningRows() {}

  static void requireFullRank(Design sample, String coding, Population population) {
    try {
      Aliasing.requireFullRank(sample);
    } catch (InputException inSample) {
      // The sample may only lack a rare level.
      List<double[]> rows = new ArrayList<>();
      population
          .each((table, totals) -> of(DesignCoding.fromJson(coding).apply(table, totals)))
          .forEach(rows::addAll);
      IntStream.range(0, sample.units()).forEach(unit -> rows.add(row(sample, unit)));
      double[][] columns = new double[sample.terms().size()][];
      Arrays.setAll(columns, term -> rows.stream().mapToDouble(row -> row[term]).toArray());
      Aliasing.requireFullRank(Design.ofColumns(sample.terms(), columns));
    }
  }

  /** Returns the first row, and then again and again that which lies farthest from those taken. */
  private static List<double[]> of(Design design) {
    int terms = design.terms().size();
    double[][] left = new double[design.units()][terms];
    for (int term = 0; term < terms; term++) {
      double largest = Double.MIN_NORMAL;
      for (int unit = 0; unit < left.length; unit++) {
        left[unit][term] = design.value(unit, term) - design.value(0, term);
        largest = Math.max(largest, Math.abs(left[unit][term]));
      }
      for (double[] row : left) {
        row[term] /= largest;
      }
    }
    List<double[]> taken = new ArrayList<>(List.of(row(design, 0)));
    while (taken.size() <= terms) {
      int farthest = 0;
      double most = NEGLIGIBLE;
      for (int unit = 1; unit < left.length; unit++) {
        double squares = dot(left[unit], left[unit]);
        if (squares > most) {
          farthest = unit;
          most = squares;
        }
      }
      if (farthest == 0) {
        break;
      }
      taken.add(row(design, farthest));
      double[] direction = left[farthest].clone();
      for (double[] row : left) {
        double along = dot(row, direction) / most;
        Arrays.setAll(row, term -> row[term] - along * direction[term]);
      }
    }
    return taken;
  }

  private static double[] row(Design design, int unit) {
    return IntStream.range(0, design.terms().size())
        .mapToDouble(term -> design.value(unit, term))
        .toArray();
  }

  private static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int at = 0; at < one.length; at++) {
      sum += one[at] * other[at];
    }
    return sum;
  }
}
