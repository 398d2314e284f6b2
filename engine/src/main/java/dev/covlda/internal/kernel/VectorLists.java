package dev.covlda.internal.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

/**
 * Lists the few entries of an array that stand out. Each lane collects a bit from each of many
 * vectors, so that scalar code visits only the bits that are set.
 */
final class VectorLists {
  private static final int INTS = Species.INTS.length();
  private static final int LONGS = Species.LONGS.length();

  private final int[] intBits = new int[INTS];
  private final long[] longBits = new long[LONGS];

  int listPositive(int[] counts, int from, int to, int[] places) {
    int size = 0;
    int first = from;
    while (to - first >= INTS) {
      int vectors = Math.min(Integer.SIZE, (to - first) / INTS);
      markPositive(counts, first, vectors);
      for (int lane = 0; lane < INTS; lane += 2) {
        long pair = Integer.toUnsignedLong(intBits[lane]) | (long) intBits[lane + 1] << 32;
        for (; pair != 0; pair &= pair - 1) {
          int bit = Long.numberOfTrailingZeros(pair);
          places[size++] = first + lane + (bit & 31) * INTS + (bit >> 5);
        }
      }
      first += vectors * INTS;
    }
    return ScalarArrayMath.listPositive(counts, first, to, places, size);
  }

  private void markPositive(int[] counts, int first, int vectors) {
    IntVector zero = IntVector.zero(Species.INTS);
    IntVector bits = zero;
    for (int at = first + (vectors - 1) * INTS; at >= first; at -= INTS) {
      bits =
          zero.sub(IntVector.fromArray(Species.INTS, counts, at))
              .lanewise(VectorOperators.LSHR, 31)
              .add(bits)
              .add(bits);
      // JDK 17 would box the vector to store it after the loop.
      bits.intoArray(intBits, 0);
    }
  }

  int listNegative(double[] values, int length, int[] places) {
    int size = 0;
    int first = 0;
    while (length - first >= LONGS) {
      int vectors = Math.min(Long.SIZE, (length - first) / LONGS);
      markNegative(values, first, vectors);
      for (int lane = 0; lane < LONGS; lane++) {
        for (long bits = longBits[lane]; bits != 0; bits &= bits - 1) {
          places[size++] = first + lane + Long.numberOfTrailingZeros(bits) * LONGS;
        }
      }
      first += vectors * LONGS;
    }
    return ScalarArrayMath.listNegative(values, first, length, places, size);
  }

  private void markNegative(double[] values, int first, int vectors) {
    LongVector bits = LongVector.zero(Species.LONGS);
    for (int at = first + (vectors - 1) * LONGS; at >= first; at -= LONGS) {
      bits =
          DoubleVector.fromArray(Species.DOUBLES, values, at)
              .reinterpretAsLongs()
              .lanewise(VectorOperators.LSHR, 63)
              .add(bits)
              .add(bits);
      bits.intoArray(longBits, 0);
    }
  }
}
