package dev.covlda.internal.layout;

import dev.covlda.Design;
import dev.covlda.internal.kernel.ArrayMath;

/** One thread's log lambda: the design times the coefficients, plus every offset. */
public record LinearPredictor(ChainOffsets offsets, ArrayMath math) {
  /**
   * Writes log lambda plus a shift for each row.
   *
   * @param coefficients as [part * terms + term], where a part is usually a cluster
   */
  public void write(DesignRows rows, double[] coefficients, int part, double shift, double[] out) {
    rows.multiply(coefficients, part * rows.terms().size(), rows.offset(), shift, out, math);
    offsets.addTo(out, part, rows, math);
  }

  /**
   * Returns the same for one unit in the user's own units, from coefficients that begin at first.
   */
  public static double at(Design design, int unit, double[] coefficients, int first) {
    double sum = design.offset(unit);
    for (int term = 0, terms = design.terms().size(); term < terms; term++) {
      sum += coefficients[first + term] * design.value(unit, term);
    }
    return sum;
  }
}
