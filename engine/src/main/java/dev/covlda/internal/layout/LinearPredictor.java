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
    int size = rows.size();
    double[] offset = rows.offset();
    for (int row = 0; row < size; row++) {
      out[row] = offset[row] + shift;
    }
    offsets.addTo(out, part, rows);
    for (int term = 0; term < rows.terms(); term++) {
      math.addScaled(coefficients[part * rows.terms() + term], rows.columns()[term], out, size);
    }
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
