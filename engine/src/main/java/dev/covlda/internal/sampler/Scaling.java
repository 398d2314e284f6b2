package dev.covlda.internal.sampler;

import dev.covlda.Design;
import dev.covlda.PriorScale;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The change from the user's columns to those on which the prior is set and the sampler works.
 *
 * @param intercept the intercept's column, or -1
 */
public record Scaling(int intercept, double[] centres, double[] scales, double offsetCentre)
    implements Serializable {

  public static Scaling of(Design design, PriorScale priorScale) {
    int terms = design.terms().size();
    int intercept = design.terms().indexOf(Design.INTERCEPT);
    double[] centres = new double[terms];
    double[] scales = new double[terms];
    Arrays.fill(scales, 1);
    if (priorScale == PriorScale.RAW) {
      return new Scaling(intercept, centres, scales, 0);
    }
    double[] column = new double[design.units()];
    for (int term = 0; term < terms; term++) {
      if (term != intercept) {
        int read = term;
        Arrays.setAll(column, unit -> design.value(unit, read));
        double mean = Arrays.stream(column).average().orElseThrow();
        centres[term] = intercept < 0 ? 0 : mean;
        scales[term] = spread(column, mean);
      }
    }
    Arrays.setAll(column, design::offset);
    double offsetCentre = intercept < 0 ? 0 : Arrays.stream(column).average().orElseThrow();
    return new Scaling(intercept, centres, scales, offsetCentre);
  }

  /**
   * A binary column is divided by the gap between its values, so its units do not matter either.
   */
  private static double spread(double[] column, double mean) {
    double least = Arrays.stream(column).min().orElseThrow();
    double most = Arrays.stream(column).max().orElseThrow();
    if (least == most) {
      return least == 0 ? 1 : Math.abs(least);
    }
    if (Arrays.stream(column).allMatch(value -> value == least || value == most)) {
      return most - least;
    }
    double squares = Arrays.stream(column).map(value -> (value - mean) * (value - mean)).sum();
    return Math.sqrt(squares / (column.length - 1));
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
  public void toUserUnits(double[] coefficients, double[] out) {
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
  }
}
