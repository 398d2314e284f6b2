package dev.covlda.internal.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector width: the machine's preferred one, unless a test of another width sets it. */
final class Species {
  private static final VectorShape SHAPE =
      VectorShape.forBitSize(
          Integer.getInteger("covlda.vectorBits", VectorShape.preferredShape().vectorBitSize()));

  static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_128.withShape(SHAPE);
  static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_128.withShape(SHAPE);
  static final VectorSpecies<Long> LONGS = LongVector.SPECIES_128.withShape(SHAPE);
  static final VectorSpecies<Integer> INTS = IntVector.SPECIES_128.withShape(SHAPE);

  /**
   * A mask that changes no index, since tables are shorter. It shows the compiler that adding a
   * constant cannot overflow, which saves three instructions on each load.
   */
  static final int INDEX = (1 << 30) - 1;

  private Species() {}

  static int floatLanes() {
    return FLOATS.length();
  }
}
