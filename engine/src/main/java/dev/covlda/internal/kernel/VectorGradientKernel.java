package dev.covlda.internal.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Passes over a batch of cells, for the reasons given in {@link VectorSearchKernel}. */
final class VectorGradientKernel implements GradientKernel {
  private static final VectorSpecies<Float> SPECIES = Species.FLOATS;
  private static final int LANES = SPECIES.length();

  private final int stride;
  private final float[] running;
  private final float[] overLanes = new float[CAPACITY * 2 * LANES];
  private final float[] ratio = new float[CAPACITY];

  VectorGradientKernel(int stride) {
    this.stride = stride;
    running = new float[CAPACITY * VectorRowGroups.step(stride)];
  }

  @Override
  public void accumulate(
      Cells cells,
      float[] rates,
      float[] composition,
      float[] rateGradient,
      float[] compositionGradient,
      float[] totals) {
    int[] rateRow = cells.rateRow();
    int[] compositionRow = cells.compositionRow();
    float[] count = cells.count();
    VectorRowGroups.weigh(
        stride, rates, rateRow, composition, compositionRow, count.length, running, overLanes);
    for (int cell = 0; cell < count.length; cell++) {
      totals[cell] = overLanes[(cell + 1) * 2 * LANES - 1];
      ratio[cell] = count[cell] / totals[cell];
    }
    // Rows go in pairs, which share their index loads.
    int paired = stride & -(2 * LANES);
    for (int column = 0; column < paired; column += 2 * LANES) {
      scatterTwo(composition, compositionRow, rateGradient, rateRow, column);
      scatterTwo(rates, rateRow, compositionGradient, compositionRow, column);
    }
    if (paired < stride) {
      scatter(composition, compositionRow, rateGradient, rateRow, paired);
      scatter(rates, rateRow, compositionGradient, compositionRow, paired);
    }
  }

  /** Adds each cell's ratio times its source row to its target row. */
  private void scatter(
      float[] source, int[] sourceRow, float[] target, int[] targetRow, int column) {
    for (int cell = 0; cell < sourceRow.length; cell++) {
      int to = targetRow[cell] + column;
      FloatVector.fromArray(SPECIES, source, sourceRow[cell] + column)
          .mul(ratio[cell])
          .add(FloatVector.fromArray(SPECIES, target, to))
          .intoArray(target, to);
    }
  }

  private void scatterTwo(
      float[] source, int[] sourceRow, float[] target, int[] targetRow, int column) {
    for (int cell = 0; cell < sourceRow.length; cell++) {
      int from = (sourceRow[cell] + column) & Species.INDEX;
      int to = (targetRow[cell] + column) & Species.INDEX;
      FloatVector factor = FloatVector.broadcast(SPECIES, ratio[cell]);
      FloatVector first =
          FloatVector.fromArray(SPECIES, source, from)
              .mul(factor)
              .add(FloatVector.fromArray(SPECIES, target, to));
      FloatVector second =
          FloatVector.fromArray(SPECIES, source, from + LANES)
              .mul(factor)
              .add(FloatVector.fromArray(SPECIES, target, to + LANES));
      first.intoArray(target, to);
      second.intoArray(target, to + LANES);
    }
  }
}
