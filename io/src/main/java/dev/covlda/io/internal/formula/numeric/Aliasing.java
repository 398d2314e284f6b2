package dev.covlda.io.internal.formula.numeric;

import dev.covlda.Design;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.qr.QRDecompositionHouseholderColumn_DDRM;

/** Refuses a design in which a column is a combination of earlier ones, and names them. */
public final class Aliasing {
  /** The share of a column's length that must be its own. R's lm uses the same. */
  private static final double TOLERANCE = 1e-7;

  private static final int MOST_NAMED = 5;

  private final Design design;
  private final List<Integer> kept = new ArrayList<>();

  private Aliasing(Design design) {
    this.design = design;
    IntStream.range(0, design.terms().size()).forEach(kept::add);
  }

  public static void requireFullRank(Design design) {
    int terms = design.terms().size();
    if (terms > design.units()) {
      throw new InputException(
          ("The formula gives " + Names.amount(terms, "column") + " for only ")
              + (Names.amount(design.units(), "unit") + ", so some are aliased. ")
              + ("Choose fewer with --formula. They are " + Names.some(design.terms(), 12) + "."));
    }
    if (design.terms().equals(List.of(Design.INTERCEPT))) {
      return;
    }
    Aliasing aliasing = new Aliasing(design);
    List<String> problems = new ArrayList<>();
    boolean found = true;
    while (found && problems.size() < MOST_NAMED && !aliasing.kept.isEmpty()) {
      found = aliasing.removeFirstAliased(problems);
    }
    if (!problems.isEmpty()) {
      throw new InputException(
          "The design is rank-deficient, with aliased columns: "
              + String.join("; ", problems)
              + ". Leave one of each set out with --formula, or merge rare levels.");
    }
  }

  private boolean removeFirstAliased(List<String> problems) {
    int width = kept.size();
    DMatrixRMaj matrix = new DMatrixRMaj(design.units(), width);
    for (int column = 0; column < width; column++) {
      double[] values = standardised(kept.get(column));
      if (values.length == 0) {
        boolean zero = design.value(0, kept.get(column)) == 0;
        problems.add(
            Names.quote(name(column)) + (zero ? " is 0" : " is the same") + " for every unit");
        kept.remove(column);
        return true;
      }
      for (int unit = 0; unit < values.length; unit++) {
        matrix.set(unit, column, values[unit]);
      }
    }
    var decomposition = new QRDecompositionHouseholderColumn_DDRM();
    decomposition.decompose(matrix);
    DMatrixRMaj triangle = decomposition.getR(null, true);
    for (int column = 1; column < width; column++) {
      if (Math.abs(triangle.get(column, column)) < TOLERANCE) {
        problems.add(
            Names.quote(name(column))
                + " follows from "
                + Names.some(partners(triangle, column), 8));
        kept.remove(column);
        return true;
      }
    }
    return false;
  }

  private List<String> partners(DMatrixRMaj triangle, int aliased) {
    double[] weights = new double[aliased];
    Arrays.setAll(weights, row -> triangle.get(row, aliased));
    double[] earlier = new double[aliased * aliased];
    Arrays.setAll(earlier, i -> triangle.get(i / aliased, i % aliased));
    TriangularSolver_DDRM.solveU(earlier, weights, aliased);
    return IntStream.range(0, aliased)
        .filter(column -> Math.abs(weights[column]) > 100 * TOLERANCE)
        .mapToObj(this::name)
        .toList();
  }

  /** Returns a column of length 1, centred if there is an intercept; or nothing if none is left. */
  private double[] standardised(int term) {
    double[] values = new double[design.units()];
    Arrays.setAll(values, unit -> design.value(unit, term));
    double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
    if (largest == 0) {
      return new double[0];
    }
    Arrays.setAll(values, unit -> values[unit] / largest);
    boolean centre = term > 0 && design.terms().get(0).equals(Design.INTERCEPT);
    double mean = centre ? Arrays.stream(values).sum() / values.length : 0;
    double length = Math.sqrt(Arrays.stream(values).map(x -> (x - mean) * (x - mean)).sum());
    return length < 1e-14 * Math.sqrt(values.length)
        ? new double[0]
        : Arrays.stream(values).map(x -> (x - mean) / length).toArray();
  }

  private String name(int column) {
    return design.terms().get(kept.get(column));
  }
}
