package dev.covlda.internal.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Lanes run across a cell's trials. The sign bits of two differences say which succeed. */
final class VectorClumpKernel implements ClumpKernel {
  private static final VectorSpecies<Float> SPECIES = Species.FLOATS;
  private static final int LANES = SPECIES.length();
  private static final float[] STEPS = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

  @Override
  public void addSuccesses(
      float[] r, int[] trials, int from, int to, float first, float[] uniform, int[] successes) {
    FloatVector steps = FloatVector.fromArray(SPECIES, STEPS, 0);
    IntVector zero = IntVector.zero(Species.INTS);
    for (int cell = from, at = 0; cell < to; at += trials[cell++]) {
      int size = trials[cell];
      float weight = r[cell];
      IntVector sums = zero;
      for (int done = 0; done < size; done += LANES) {
        IntVector below =
            FloatVector.fromArray(SPECIES, uniform, at + done)
                .mul(steps.add(weight + first + (float) done))
                .sub(weight)
                .reinterpretAsInts();
        IntVector inside = steps.sub((float) (size - done)).reinterpretAsInts();
        sums = below.and(inside).lanewise(VectorOperators.LSHR, 31).add(sums);
      }
      successes[cell] += zero.add(sums).reduceLanes(VectorOperators.ADD);
    }
  }
}
