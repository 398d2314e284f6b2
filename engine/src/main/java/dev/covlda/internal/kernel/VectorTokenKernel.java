package dev.covlda.internal.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Treats the weights as rows of one vector each, and picks a lane, then a row within it. */
final class VectorTokenKernel implements TokenKernel {
  private static final VectorSpecies<Float> SPECIES = Species.FLOATS;
  private static final int LANES = SPECIES.length();

  private final int clusters;
  private final int stride;
  private final float[] withinLanes;

  /** Running sums over lanes, after a zero. */
  private final float[] overLanes = new float[1 + LANES];

  VectorTokenKernel(int clusters, int stride) {
    this.clusters = clusters;
    this.stride = stride;
    withinLanes = new float[stride];
  }

  @Override
  public int draw(
      float[] rates, int rateRow, float[] composition, int row, float[] factors, float uniform) {
    FloatVector sum = FloatVector.zero(SPECIES);
    for (int column = 0; column < stride; column += LANES) {
      sum =
          FloatVector.fromArray(SPECIES, rates, rateRow + column)
              .mul(FloatVector.fromArray(SPECIES, composition, row + column))
              .mul(FloatVector.fromArray(SPECIES, factors, column))
              .add(sum);
      sum.intoArray(withinLanes, column);
    }
    float total = 0;
    for (int lane = 0; lane < LANES; lane++) {
      total += withinLanes[stride - LANES + lane];
      overLanes[1 + lane] = total;
    }
    float goal = uniform * total;
    int lane = RunningSums.countBelow(overLanes, 1, LANES, 1, goal);
    int rowsOn =
        RunningSums.countBelow(withinLanes, lane, stride / LANES, LANES, goal - overLanes[lane]);
    // Rounding can land on padding.
    return Math.min(clusters - 1, lane + rowsOn * LANES);
  }
}
