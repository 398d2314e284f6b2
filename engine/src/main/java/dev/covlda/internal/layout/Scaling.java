package dev.covlda.internal.layout;

import dev.covlda.Design;
import dev.covlda.PriorScale;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The change from the user's columns to those on which the prior is set and the sampler works.
 *
 * @param intercept the intercept's column, or -1
 * @param raw whether it changes nothing
 */
public record Scaling(
    int intercept, double[] centres, double[] scales, double offsetCentre, boolean raw)
    implements Serializable {

  public static Scaling of(Design design, PriorScale priorScale) {
    return of(design.terms(), ColumnSummary.of(design), priorScale);
  }

  /** {@code columns} summarises each term, and then the offset. */
  public static Scaling of(List<String> names, List<ColumnSummary> columns, PriorScale priorScale) {
    int terms = names.size();
    int intercept = names.indexOf(Design.INTERCEPT);
    double[] centres = new double[terms];
    double[] scales = new double[terms];
    Arrays.fill(scales, 1);
    if (priorScale == PriorScale.RAW) {
      return new Scaling(intercept, centres, scales, 0, true);
    }
    for (int term = 0; term < terms; term++) {
      if (term != intercept) {
        centres[term] = intercept < 0 ? 0 : columns.get(term).mean();
        scales[term] = columns.get(term).spread();
      }
    }
    return new Scaling(
        intercept, centres, scales, intercept < 0 ? 0 : columns.get(terms).mean(), false);
  }

  /** Returns the scaling that changes nothing. */
  public static Scaling none(Design design) {
    return of(design, PriorScale.RAW);
  }

  public int terms() {
    return scales.length;
  }

  double value(Design design, int unit, int term) {
    return (design.value(unit, term) - centres[term]) / scales[term];
  }

  double offset(Design design, int unit) {
    return design.offset(unit) - offsetCentre;
  }

  /** Converts every cluster's coefficients to the user's units. */
  public double[] toUserUnits(double[] coefficients) {
    double[] out = new double[coefficients.length];
    for (int first = 0; first < coefficients.length; first += terms()) {
      double shift = offsetCentre;
      for (int term = 0; term < terms(); term++) {
        out[first + term] = coefficients[first + term] / scales[term];
        shift += out[first + term] * centres[term];
      }
      if (intercept >= 0) {
        out[first + intercept] -= shift;
      }
    }
    return out;
  }
}
