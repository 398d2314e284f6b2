package dev.covlda.internal.kernel;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Passes over a batch of cells, for the reasons given in {@link VectorSearchKernel}. A pass takes
 * up to three vectors of each row, which with their sums fill the registers. There is a loop for
 * each number of vectors, as in {@link VectorRowGroups}.
 */
final class VectorGradientKernel implements GradientKernel {
  private static final VectorSpecies<Float> SPECIES = Species.FLOATS;
  private static final int LANES = SPECIES.length();
  private static final int GROUP = 3 * LANES;

  private final int stride;
  private final float[] byLane = new float[CAPACITY * LANES];
  private final float[] ratio = new float[CAPACITY];

  VectorGradientKernel(int stride) {
    this.stride = stride;
  }

  @Override
  public void accumulate(
      Runs runs,
      float[] held,
      float[] other,
      float[] heldGradient,
      float[] otherGradient,
      float[] totals) {
    float[] count = runs.count();
    Arrays.fill(byLane, 0);
    for (int column = 0; column < stride; column += GROUP) {
      weigh(runs, held, other, column);
    }
    VectorLaneSums.total(byLane, CAPACITY);
    System.arraycopy(byLane, 0, totals, 0, count.length);
    for (int cell = 0; cell < count.length; cell++) {
      ratio[cell] = count[cell] / totals[cell];
    }
    for (int column = 0; column < stride; column += GROUP) {
      spread(runs, held, other, column, heldGradient, otherGradient);
    }
  }

  /** Adds the products of one group of columns to each cell's lanes. */
  private void weigh(Runs runs, float[] held, float[] other, int column) {
    int[] otherRow = runs.otherRow();
    for (int run = 0, from = 0; run < runs.end().length; run++) {
      int row = runs.heldRow()[run] + column;
      int to = runs.end()[run];
      switch ((stride - column) / LANES) {
        case 1 -> weighOne(held, row, other, otherRow, column, from, to);
        case 2 -> weighTwo(held, row, other, otherRow, column, from, to);
        default -> weighThree(held, row, other, otherRow, column, from, to);
      }
      from = to;
    }
  }

  private void weighOne(
      float[] held, int row, float[] other, int[] otherRow, int column, int from, int to) {
    FloatVector held0 = FloatVector.fromArray(SPECIES, held, row);
    for (int cell = from; cell != to; cell++) {
      int at = (otherRow[cell] + column) & Species.INDEX;
      FloatVector.fromArray(SPECIES, other, at)
          .mul(held0)
          .add(FloatVector.fromArray(SPECIES, byLane, cell * LANES))
          .intoArray(byLane, cell * LANES);
    }
  }

  private void weighTwo(
      float[] held, int row, float[] other, int[] otherRow, int column, int from, int to) {
    FloatVector held0 = FloatVector.fromArray(SPECIES, held, row);
    FloatVector held1 = FloatVector.fromArray(SPECIES, held, row + LANES);
    for (int cell = from; cell != to; cell++) {
      int at = (otherRow[cell] + column) & Species.INDEX;
      FloatVector.fromArray(SPECIES, other, at)
          .mul(held0)
          .add(FloatVector.fromArray(SPECIES, other, at + LANES).mul(held1))
          .add(FloatVector.fromArray(SPECIES, byLane, cell * LANES))
          .intoArray(byLane, cell * LANES);
    }
  }

  private void weighThree(
      float[] held, int row, float[] other, int[] otherRow, int column, int from, int to) {
    FloatVector held0 = FloatVector.fromArray(SPECIES, held, row);
    FloatVector held1 = FloatVector.fromArray(SPECIES, held, row + LANES);
    FloatVector held2 = FloatVector.fromArray(SPECIES, held, row + 2 * LANES);
    for (int cell = from; cell != to; cell++) {
      int at = (otherRow[cell] + column) & Species.INDEX;
      FloatVector.fromArray(SPECIES, other, at)
          .mul(held0)
          .add(FloatVector.fromArray(SPECIES, other, at + LANES).mul(held1))
          .add(FloatVector.fromArray(SPECIES, other, at + 2 * LANES).mul(held2))
          .add(FloatVector.fromArray(SPECIES, byLane, cell * LANES))
          .intoArray(byLane, cell * LANES);
    }
  }

  /** In one group of columns, adds each cell's ratio times either row to the other's gradient. */
  private void spread(
      Runs runs,
      float[] held,
      float[] other,
      int column,
      float[] heldGradient,
      float[] otherGradient) {
    int[] otherRow = runs.otherRow();
    for (int run = 0, from = 0; run < runs.end().length; run++) {
      int row = runs.heldRow()[run] + column;
      int to = runs.end()[run];
      switch ((stride - column) / LANES) {
        case 1 ->
            spreadOne(held, row, other, otherRow, column, from, to, heldGradient, otherGradient);
        case 2 ->
            spreadTwo(held, row, other, otherRow, column, from, to, heldGradient, otherGradient);
        default ->
            spreadThree(held, row, other, otherRow, column, from, to, heldGradient, otherGradient);
      }
      from = to;
    }
  }

  private void spreadOne(
      float[] held,
      int row,
      float[] other,
      int[] otherRow,
      int column,
      int from,
      int to,
      float[] heldGradient,
      float[] otherGradient) {
    FloatVector held0 = FloatVector.fromArray(SPECIES, held, row);
    FloatVector zero = FloatVector.zero(SPECIES);
    FloatVector sum0 = zero;
    for (int cell = from; cell != to; cell++) {
      int at = (otherRow[cell] + column) & Species.INDEX;
      FloatVector factor = FloatVector.broadcast(SPECIES, ratio[cell]);
      sum0 = FloatVector.fromArray(SPECIES, other, at).mul(factor).add(sum0);
      held0
          .mul(factor)
          .add(FloatVector.fromArray(SPECIES, otherGradient, at))
          .intoArray(otherGradient, at);
    }
    FloatVector.fromArray(SPECIES, heldGradient, row).add(sum0).intoArray(heldGradient, row);
  }

  private void spreadTwo(
      float[] held,
      int row,
      float[] other,
      int[] otherRow,
      int column,
      int from,
      int to,
      float[] heldGradient,
      float[] otherGradient) {
    FloatVector held0 = FloatVector.fromArray(SPECIES, held, row);
    FloatVector held1 = FloatVector.fromArray(SPECIES, held, row + LANES);
    FloatVector zero = FloatVector.zero(SPECIES);
    FloatVector sum0 = zero;
    FloatVector sum1 = zero;
    for (int cell = from; cell != to; cell++) {
      int at = (otherRow[cell] + column) & Species.INDEX;
      FloatVector factor = FloatVector.broadcast(SPECIES, ratio[cell]);
      sum0 = FloatVector.fromArray(SPECIES, other, at).mul(factor).add(sum0);
      sum1 = FloatVector.fromArray(SPECIES, other, at + LANES).mul(factor).add(sum1);
      held0
          .mul(factor)
          .add(FloatVector.fromArray(SPECIES, otherGradient, at))
          .intoArray(otherGradient, at);
      held1
          .mul(factor)
          .add(FloatVector.fromArray(SPECIES, otherGradient, at + LANES))
          .intoArray(otherGradient, at + LANES);
    }
    FloatVector.fromArray(SPECIES, heldGradient, row).add(sum0).intoArray(heldGradient, row);
    FloatVector.fromArray(SPECIES, heldGradient, row + LANES)
        .add(sum1)
        .intoArray(heldGradient, row + LANES);
  }

  private void spreadThree(
      float[] held,
      int row,
      float[] other,
      int[] otherRow,
      int column,
      int from,
      int to,
      float[] heldGradient,
      float[] otherGradient) {
    FloatVector held0 = FloatVector.fromArray(SPECIES, held, row);
    FloatVector held1 = FloatVector.fromArray(SPECIES, held, row + LANES);
    FloatVector held2 = FloatVector.fromArray(SPECIES, held, row + 2 * LANES);
    FloatVector zero = FloatVector.zero(SPECIES);
    FloatVector sum0 = zero;
    FloatVector sum1 = zero;
    FloatVector sum2 = zero;
    for (int cell = from; cell != to; cell++) {
      int at = (otherRow[cell] + column) & Species.INDEX;
      FloatVector factor = FloatVector.broadcast(SPECIES, ratio[cell]);
      sum0 = FloatVector.fromArray(SPECIES, other, at).mul(factor).add(sum0);
      sum1 = FloatVector.fromArray(SPECIES, other, at + LANES).mul(factor).add(sum1);
      sum2 = FloatVector.fromArray(SPECIES, other, at + 2 * LANES).mul(factor).add(sum2);
      held0
          .mul(factor)
          .add(FloatVector.fromArray(SPECIES, otherGradient, at))
          .intoArray(otherGradient, at);
      held1
          .mul(factor)
          .add(FloatVector.fromArray(SPECIES, otherGradient, at + LANES))
          .intoArray(otherGradient, at + LANES);
      held2
          .mul(factor)
          .add(FloatVector.fromArray(SPECIES, otherGradient, at + 2 * LANES))
          .intoArray(otherGradient, at + 2 * LANES);
    }
    FloatVector.fromArray(SPECIES, heldGradient, row).add(sum0).intoArray(heldGradient, row);
    FloatVector.fromArray(SPECIES, heldGradient, row + LANES)
        .add(sum1)
        .intoArray(heldGradient, row + LANES);
    FloatVector.fromArray(SPECIES, heldGradient, row + 2 * LANES)
        .add(sum2)
        .intoArray(heldGradient, row + 2 * LANES);
  }
}
