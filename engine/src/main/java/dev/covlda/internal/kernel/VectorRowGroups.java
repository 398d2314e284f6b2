package dev.covlda.internal.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Lane-wise sums of {@code rates * composition} over up to {@link #ROWS} vectors of each cell.
 * There is a loop for each number of vectors, because an inner loop that short costs more than its
 * work. A cell's sums take every second vector of the output, as {@link VectorLaneSums} wants.
 */
final class VectorRowGroups {
  static final int ROWS = 4;

  private static final VectorSpecies<Float> SPECIES = Species.FLOATS;
  private static final int LANES = SPECIES.length();

  private VectorRowGroups() {}

  /** Returns the rows in the first group, which is the short one. */
  static int firstRows(int rows) {
    return (rows - 1) % ROWS + 1;
  }

  /**
   * Writes each cell's sums over its first {@code rows} vectors, from {@code out[to]} on. The array
   * must begin with a zero vector for each cell.
   */
  static void sumFirst(
      int rows,
      float[] rates,
      int[] rateRow,
      float[] shares,
      int[] shareRow,
      int cells,
      float[] out,
      int to) {
    switch (rows) {
      case 1 -> sumOne(rates, rateRow, shares, shareRow, cells, out, to);
      case 2 -> sumTwo(rates, rateRow, shares, shareRow, cells, out, to);
      case 3 -> sumThree(rates, rateRow, shares, shareRow, cells, out, to);
      default -> addFour(rates, rateRow, shares, shareRow, cells, 0, out, 0, to);
    }
  }

  private static void sumOne(
      float[] rates,
      int[] rateRow,
      float[] shares,
      int[] shareRow,
      int cells,
      float[] out,
      int to) {
    for (int cell = 0; cell < cells; cell++) {
      FloatVector.fromArray(SPECIES, rates, rateRow[cell])
          .mul(FloatVector.fromArray(SPECIES, shares, shareRow[cell]))
          .intoArray(out, to + cell * 2 * LANES);
    }
  }

  private static void sumTwo(
      float[] rates,
      int[] rateRow,
      float[] shares,
      int[] shareRow,
      int cells,
      float[] out,
      int to) {
    for (int cell = 0; cell < cells; cell++) {
      int rate = rateRow[cell] & Species.INDEX;
      int share = shareRow[cell] & Species.INDEX;
      FloatVector.fromArray(SPECIES, rates, rate)
          .mul(FloatVector.fromArray(SPECIES, shares, share))
          .add(
              FloatVector.fromArray(SPECIES, rates, rate + LANES)
                  .mul(FloatVector.fromArray(SPECIES, shares, share + LANES)))
          .intoArray(out, to + cell * 2 * LANES);
    }
  }

  private static void sumThree(
      float[] rates,
      int[] rateRow,
      float[] shares,
      int[] shareRow,
      int cells,
      float[] out,
      int to) {
    for (int cell = 0; cell < cells; cell++) {
      int rate = rateRow[cell] & Species.INDEX;
      int share = shareRow[cell] & Species.INDEX;
      FloatVector.fromArray(SPECIES, rates, rate)
          .mul(FloatVector.fromArray(SPECIES, shares, share))
          .add(
              FloatVector.fromArray(SPECIES, rates, rate + LANES)
                  .mul(FloatVector.fromArray(SPECIES, shares, share + LANES)))
          .add(
              FloatVector.fromArray(SPECIES, rates, rate + 2 * LANES)
                  .mul(FloatVector.fromArray(SPECIES, shares, share + 2 * LANES)))
          .intoArray(out, to + cell * 2 * LANES);
    }
  }

  /**
   * Adds four vectors, starting at a column, to the sums at {@code from}, and writes at {@code to}.
   */
  static void addFour(
      float[] rates,
      int[] rateRow,
      float[] shares,
      int[] shareRow,
      int cells,
      int column,
      float[] sums,
      int from,
      int to) {
    for (int cell = 0; cell < cells; cell++) {
      int rate = (rateRow[cell] + column) & Species.INDEX;
      int share = (shareRow[cell] + column) & Species.INDEX;
      FloatVector.fromArray(SPECIES, rates, rate)
          .mul(FloatVector.fromArray(SPECIES, shares, share))
          .add(
              FloatVector.fromArray(SPECIES, rates, rate + LANES)
                  .mul(FloatVector.fromArray(SPECIES, shares, share + LANES)))
          .add(
              FloatVector.fromArray(SPECIES, rates, rate + 2 * LANES)
                  .mul(FloatVector.fromArray(SPECIES, shares, share + 2 * LANES)))
          .add(
              FloatVector.fromArray(SPECIES, rates, rate + 3 * LANES)
                  .mul(FloatVector.fromArray(SPECIES, shares, share + 3 * LANES)))
          .add(FloatVector.fromArray(SPECIES, sums, from + cell * 2 * LANES))
          .intoArray(sums, to + cell * 2 * LANES);
    }
  }
}
