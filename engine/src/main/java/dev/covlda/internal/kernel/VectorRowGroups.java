package dev.covlda.internal.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Lane-wise sums of {@code rates * composition} over up to {@link #ROWS} vectors of each cell.
 * There is a loop for each number of vectors, because an inner loop that short costs more than its
 * work.
 */
final class VectorRowGroups {
  static final int ROWS = 4;

  private static final VectorSpecies<Float> SPECIES = Species.FLOATS;
  private static final int LANES = SPECIES.length();

  private VectorRowGroups() {}

  /** Returns the floats that a cell's running sums take: a vector for each group. */
  static int step(int stride) {
    return (stride / LANES + ROWS - 1) / ROWS * LANES;
  }

  /**
   * Writes each cell's running sums over its groups to {@code running}, and those over the lanes of
   * the last group to {@code overLanes}, as {@link VectorLaneSums} lays them out.
   */
  static void weigh(
      int stride,
      float[] rates,
      int[] rateRow,
      float[] shares,
      int[] shareRow,
      int cells,
      float[] running,
      float[] overLanes) {
    int step = step(stride);
    sumFirst(firstRows(stride / LANES), rates, rateRow, shares, shareRow, cells, running, step);
    if (step > LANES) {
      addGroups(stride, rates, rateRow, shares, shareRow, cells, running, step);
    }
    VectorLaneSums.accumulate(running, step - LANES, step, cells, overLanes);
  }

  /** Returns the rows in the first group, which is the short one. */
  static int firstRows(int rows) {
    return (rows - 1) % ROWS + 1;
  }

  /** Writes each cell's sums over its first {@code rows} vectors, {@code step} apart. */
  private static void sumFirst(
      int rows,
      float[] rates,
      int[] rateRow,
      float[] shares,
      int[] shareRow,
      int cells,
      float[] out,
      int step) {
    switch (rows) {
      case 1 -> sumOne(rates, rateRow, shares, shareRow, cells, out, step);
      case 2 -> sumTwo(rates, rateRow, shares, shareRow, cells, out, step);
      case 3 -> sumThree(rates, rateRow, shares, shareRow, cells, out, step);
      default -> sumFour(rates, rateRow, shares, shareRow, cells, out, step);
    }
  }

  private static void sumOne(
      float[] rates,
      int[] rateRow,
      float[] shares,
      int[] shareRow,
      int cells,
      float[] out,
      int step) {
    for (int cell = 0; cell < cells; cell++) {
      FloatVector.fromArray(SPECIES, rates, rateRow[cell])
          .mul(FloatVector.fromArray(SPECIES, shares, shareRow[cell]))
          .intoArray(out, cell * step);
    }
  }

  private static void sumTwo(
      float[] rates,
      int[] rateRow,
      float[] shares,
      int[] shareRow,
      int cells,
      float[] out,
      int step) {
    for (int cell = 0; cell < cells; cell++) {
      int rate = rateRow[cell] & Species.INDEX;
      int share = shareRow[cell] & Species.INDEX;
      FloatVector.fromArray(SPECIES, rates, rate)
          .mul(FloatVector.fromArray(SPECIES, shares, share))
          .add(
              FloatVector.fromArray(SPECIES, rates, rate + LANES)
                  .mul(FloatVector.fromArray(SPECIES, shares, share + LANES)))
          .intoArray(out, cell * step);
    }
  }

  private static void sumThree(
      float[] rates,
      int[] rateRow,
      float[] shares,
      int[] shareRow,
      int cells,
      float[] out,
      int step) {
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
          .intoArray(out, cell * step);
    }
  }

  private static void sumFour(
      float[] rates,
      int[] rateRow,
      float[] shares,
      int[] shareRow,
      int cells,
      float[] out,
      int step) {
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
          .add(
              FloatVector.fromArray(SPECIES, rates, rate + 3 * LANES)
                  .mul(FloatVector.fromArray(SPECIES, shares, share + 3 * LANES)))
          .intoArray(out, cell * step);
    }
  }

  /**
   * Goes on from {@link #sumFirst} to the end of the rows, and writes the running sums after each
   * group. A cell's rows are read in one go, which the processor can fetch ahead.
   */
  private static void addGroups(
      int stride,
      float[] rates,
      int[] rateRow,
      float[] shares,
      int[] shareRow,
      int cells,
      float[] out,
      int step) {
    int column = firstRows(stride / LANES) * LANES;
    for (int cell = 0; cell < cells; cell++) {
      int rate = rateRow[cell] + column;
      int share = shareRow[cell] + column;
      int at = cell * step;
      int last = at + step - LANES;
      FloatVector sum = FloatVector.fromArray(SPECIES, out, at);
      // With != the compiler does not unroll, which would cost a short row more than its work.
      do {
        rate &= Species.INDEX;
        share &= Species.INDEX;
        sum =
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
                .add(sum);
        at += LANES;
        sum.intoArray(out, at);
        rate += ROWS * LANES;
        share += ROWS * LANES;
      } while (at != last);
    }
  }
}
