package dev.covlda.internal.layout;

import dev.covlda.internal.kernel.ArrayMath;
import org.jspecify.annotations.Nullable;

/**
 * What one chain adds to the units' log abundances, beside the design's own offset. A move asks for
 * a table once, and then keeps it current. Rows of the design must not be merged under any.
 */
public final class ChainOffsets {
  private final int parts;
  private final int units;
  private double @Nullable [] common;
  private double @Nullable [][] byPart;

  public ChainOffsets(int parts, int units) {
    this.parts = parts;
    this.units = units;
  }

  /** Returns the live offsets that all clusters share, by unit. */
  public double[] common() {
    if (common == null) {
      common = new double[units];
    }
    return common;
  }

  /** Returns the live offsets of each cluster, as [cluster][unit]. */
  public double[][] byPart() {
    if (byPart == null) {
      byPart = new double[parts][units];
    }
    return byPart;
  }

  void addTo(double[] out, int part, DesignRows rows, ArrayMath math) {
    if (common != null) {
      math.add(common, rows.firstUnit(), out, rows.size());
    }
    if (byPart != null) {
      math.add(byPart[part], rows.firstUnit(), out, rows.size());
    }
  }
}
