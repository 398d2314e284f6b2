package dev.covlda.internal.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Running sums across the lanes of vectors, rounded as a plain loop would round them. Shifted loads
 * stand in for shuffles, which JDK 17 compiles poorly.
 */
final class VectorLaneSums {
  private static final VectorSpecies<Float> SPECIES = Species.FLOATS;
  private static final int LANES = SPECIES.length();

  private VectorLaneSums() {}

  /**
   * Reads vectors that lie {@code step} apart, each after a vector of zeros, and writes their sums
   * to every second vector of {@code out}.
   */
  static void accumulate(float[] source, int first, int step, int vectors, float[] out) {
    for (int vector = 0; vector < vectors; vector++) {
      int at = (first + vector * step) & Species.INDEX;
      FloatVector sum = FloatVector.fromArray(SPECIES, source, at + 1 - LANES);
      if (LANES == 16) {
        sum =
            sum.add(FloatVector.fromArray(SPECIES, source, at - 14))
                .add(FloatVector.fromArray(SPECIES, source, at - 13))
                .add(FloatVector.fromArray(SPECIES, source, at - 12))
                .add(FloatVector.fromArray(SPECIES, source, at - 11))
                .add(FloatVector.fromArray(SPECIES, source, at - 10))
                .add(FloatVector.fromArray(SPECIES, source, at - 9))
                .add(FloatVector.fromArray(SPECIES, source, at - 8))
                .add(FloatVector.fromArray(SPECIES, source, at - 7));
      }
      if (LANES >= 8) {
        sum =
            sum.add(FloatVector.fromArray(SPECIES, source, at - 6))
                .add(FloatVector.fromArray(SPECIES, source, at - 5))
                .add(FloatVector.fromArray(SPECIES, source, at - 4))
                .add(FloatVector.fromArray(SPECIES, source, at - 3));
      }
      sum.add(FloatVector.fromArray(SPECIES, source, at - 2))
          .add(FloatVector.fromArray(SPECIES, source, at - 1))
          .add(FloatVector.fromArray(SPECIES, source, at))
          .intoArray(out, (2 * vector + 1) * LANES);
    }
  }
}
