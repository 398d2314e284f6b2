package dev.covlda.internal.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Running sums across the lanes of vectors. In each step the upper half of every run of lanes adds
 * the sum of its lower half (Sklansky 1960). Rounding then cannot make a sum fall, and a lane that
 * holds zero repeats the sum before it.
 */
final class VectorLaneSums {
  private static final VectorSpecies<Float> SPECIES = Species.FLOATS;
  private static final int LANES = SPECIES.length();

  static final VectorShuffle<Float> BELOW_1 = endOfLowerHalf(1);
  static final VectorShuffle<Float> BELOW_2 = endOfLowerHalf(2);
  static final VectorShuffle<Float> BELOW_4 = endOfLowerHalf(4);
  static final VectorShuffle<Float> BELOW_8 = endOfLowerHalf(8);

  /** For each step, 1 in the upper halves and 0 in the lower. */
  static final float[] UPPER = new float[4 * LANES];

  static {
    for (int at = 0; at < UPPER.length; at++) {
      UPPER[at] = (at % LANES >> at / LANES) & 1;
    }
  }

  private VectorLaneSums() {}

  private static VectorShuffle<Float> endOfLowerHalf(int half) {
    return VectorShuffle.fromOp(SPECIES, lane -> (lane & half) == 0 ? lane : (lane & -half) - 1);
  }

  /**
   * Reads vectors that lie {@code step} apart, and writes their sums to every second vector of
   * {@code out}. The zeros between them are each the sum before a first lane.
   */
  static void accumulate(float[] source, int first, int step, int vectors, float[] out) {
    FloatVector upper1 = FloatVector.fromArray(SPECIES, UPPER, 0);
    FloatVector upper2 = FloatVector.fromArray(SPECIES, UPPER, LANES);
    FloatVector upper4 = FloatVector.fromArray(SPECIES, UPPER, 2 * LANES);
    FloatVector upper8 = FloatVector.fromArray(SPECIES, UPPER, 3 * LANES);
    for (int vector = 0, at = first; vector < vectors; vector++, at += step) {
      FloatVector sum = FloatVector.fromArray(SPECIES, source, at);
      sum = sum.rearrange(BELOW_1).mul(upper1).add(sum);
      sum = sum.rearrange(BELOW_2).mul(upper2).add(sum);
      if (LANES > 4) {
        sum = sum.rearrange(BELOW_4).mul(upper4).add(sum);
      }
      if (LANES > 8) {
        sum = sum.rearrange(BELOW_8).mul(upper8).add(sum);
      }
      sum.intoArray(out, (2 * vector + 1) * LANES);
    }
  }

  /**
   * Replaces the first entries by the totals of the first vectors, whose number is a multiple of
   * the lanes. Each step folds two vectors into one, so all steps together cost about one for a
   * vector.
   */
  static void total(float[] values, int vectors) {
    for (int step = 0; 1 << step < LANES; step++) {
      fold(values, (vectors * LANES) >> (step + 1), step);
    }
  }

  /**
   * In each run of lanes, the lower half sums one vector's halves and the upper half the next's.
   */
  private static void fold(float[] values, int length, int step) {
    int half = 1 << step;
    FloatVector upper = FloatVector.fromArray(SPECIES, UPPER, step * LANES);
    FloatVector lower = FloatVector.broadcast(SPECIES, 1f).sub(upper);
    for (int to = 0; to != length; to += LANES) {
      int at = 2 * to & Species.INDEX;
      FloatVector first =
          FloatVector.fromArray(SPECIES, values, at)
              .add(FloatVector.fromArray(SPECIES, values, at + half));
      FloatVector second =
          FloatVector.fromArray(SPECIES, values, at + LANES)
              .add(FloatVector.fromArray(SPECIES, values, at + LANES - half));
      first.mul(lower).add(second.mul(upper)).intoArray(values, to);
    }
  }
}
