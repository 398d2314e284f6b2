package dev.covlda.internal.kernel;

import java.util.Arrays;

/** The tables of counts that both {@link SearchKernel}s keep. */
final class TokenCounts {
  private TokenCounts() {}

  /** A pass of its own: an increment at an address not yet known holds up the loads after it. */
  static void increment(int[] table, int[] entries, int length) {
    for (int at = 0; at < length; at++) {
      table[entries[at]]++;
    }
  }

  static void drain(int[] table, int stride, int fromRow, int toRow, int[] out, int clusters) {
    for (int row = fromRow; row < toRow; row++) {
      for (int cluster = 0; cluster < clusters; cluster++) {
        out[row * clusters + cluster] += table[row * stride + cluster];
      }
      // Rounding can land on padding, about once in ten million draws.
      for (int padding = clusters; padding < stride; padding++) {
        out[(row + 1) * clusters - 1] += table[row * stride + padding];
      }
    }
    Arrays.fill(table, fromRow * stride, toRow * stride, 0);
  }
}
