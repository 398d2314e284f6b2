package dev.covlda.internal.kernel;

import java.util.Arrays;

/** Index arithmetic for {@link VectorCellKernel}, kept apart because it must be inlined. */
final class Lanes {
  static final int COUNT = Species.FLOATS.length();

  /** Zeros, then ones: a load at {@code COUNT - n} switches off the first n lanes. */
  static final float[] RAMP = new float[2 * COUNT];

  static {
    Arrays.fill(RAMP, COUNT, 2 * COUNT, 1f);
  }

  private Lanes() {}

  /**
   * Returns the sum of the lanes before one, from running sums that follow one vector of padding.
   */
  static float before(float[] prefix, int position) {
    return prefix[position + COUNT - 1] * RAMP[COUNT - 1 + (position & (COUNT - 1))];
  }

  /** Rounding can land on padding, about once in ten million draws. */
  static int cluster(int clusters, int column, int rowsOn) {
    return Math.min(clusters - 1, column + rowsOn * COUNT);
  }
}
