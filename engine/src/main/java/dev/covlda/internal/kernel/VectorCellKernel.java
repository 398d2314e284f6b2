package dev.covlda.internal.kernel;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Treats a cell's weights as rows of one vector each. A draw picks a lane from the lanes' totals,
 * then a row from that lane's running sums.
 *
 * <p>Each step is its own pass over a batch of cells: one fused loop is bound by latency, and a
 * short inner loop over rows costs more than its work. Nothing here uses a floating-point lane
 * reduction, whose order may change when the method is compiled.
 */
final class VectorCellKernel implements CellKernel {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int LANE_BITS = Integer.numberOfTrailingZeros(LANES);

  /** Zeros, then ones: a load at {@code LANES - n} switches off the first n lanes. */
  private static final float[] RAMP = new float[2 * LANES];

  static {
    Arrays.fill(RAMP, LANES, 2 * LANES, 1f);
  }

  private final int clusters;
  private final int stride;
  private final int rows;
  private final int capacity;
  private final int rowSize;

  /** Running sums over rows, as [row][cell][lane], after one row of zeros. */
  private final float[] running;

  /** Running sums over lanes, as [cell][lane], after one vector of padding. */
  private final float[] prefix;

  private final float[] spare;
  private final int[] rateRow;
  private final int[] compositionRow;
  private final float[] target = new float[MAX_TOKENS];

  VectorCellKernel(int clusters, int stride) {
    this.clusters = clusters;
    this.stride = stride;
    rows = stride / LANES;
    // The batch must stay in the first-level cache.
    capacity = stride <= 24 ? 128 : stride <= 56 ? 64 : 32;
    rowSize = capacity * LANES;
    running = new float[(rows + 1) * rowSize];
    prefix = new float[LANES + rowSize];
    spare = new float[LANES + rowSize];
    rateRow = new int[capacity];
    compositionRow = new int[capacity];
  }

  static int lanes() {
    return LANES;
  }

  @Override
  public int capacity() {
    return capacity;
  }

  @Override
  public void weigh(
      float[] rates,
      float[] composition,
      char[] unit,
      int[] category,
      int from,
      int cells,
      double[] totals) {
    for (int cell = 0; cell < cells; cell++) {
      rateRow[cell] = unit[from + cell] * stride;
      compositionRow[cell] = category[from + cell] * stride;
    }
    int row = 0;
    for (; row + 1 < rows; row += 2) {
      addTwoRows(rates, composition, row, cells);
    }
    if (row < rows) {
      addRow(rates, composition, row, cells);
    }
    sumLanes(cells);
    for (int cell = 0; cell < cells; cell++) {
      totals[cell] = prefix[cell * LANES + 2 * LANES - 1];
    }
  }

  private void addRow(float[] rates, float[] composition, int row, int cells) {
    int column = row * LANES;
    int previous = row * rowSize;
    for (int cell = 0; cell < cells; cell++) {
      int at = previous + cell * LANES;
      FloatVector.fromArray(SPECIES, rates, rateRow[cell] + column)
          .mul(FloatVector.fromArray(SPECIES, composition, compositionRow[cell] + column))
          .add(FloatVector.fromArray(SPECIES, running, at))
          .intoArray(running, at + rowSize);
    }
  }

  /** Two rows at once share their index loads and the running sum between them. */
  private void addTwoRows(float[] rates, float[] composition, int row, int cells) {
    int column = row * LANES;
    int previous = row * rowSize;
    for (int cell = 0; cell < cells; cell++) {
      int at = previous + cell * LANES;
      int rate = rateRow[cell] + column;
      int share = compositionRow[cell] + column;
      FloatVector first =
          FloatVector.fromArray(SPECIES, rates, rate)
              .mul(FloatVector.fromArray(SPECIES, composition, share))
              .add(FloatVector.fromArray(SPECIES, running, at));
      FloatVector second =
          FloatVector.fromArray(SPECIES, rates, rate + LANES)
              .mul(FloatVector.fromArray(SPECIES, composition, share + LANES))
              .add(first);
      first.intoArray(running, at + rowSize);
      second.intoArray(running, at + 2 * rowSize);
    }
  }

  /** A scan by doubling. Shifted loads stand in for shuffles, which JDK 17 compiles poorly. */
  private void sumLanes(int cells) {
    float[] source = running;
    int from = rows * rowSize;
    for (int pass = 0; pass < LANE_BITS; pass++) {
      float[] out = (LANE_BITS - pass) % 2 == 1 ? prefix : spare;
      addShifted(source, from, 1 << pass, out, cells * LANES);
      source = out;
      from = LANES;
    }
  }

  private static void addShifted(float[] source, int from, int shift, float[] out, int length) {
    FloatVector keep = FloatVector.fromArray(SPECIES, RAMP, LANES - shift);
    for (int at = 0; at < length; at += LANES) {
      FloatVector.fromArray(SPECIES, source, from + at - shift)
          .mul(keep)
          .add(FloatVector.fromArray(SPECIES, source, from + at))
          .intoArray(out, LANES + at);
    }
  }

  @Override
  public void draw(int[] cell, float[] uniform, int tokens, int[] cluster) {
    chooseLanes(cell, uniform, tokens, cluster);
    if (rows > 1) {
      chooseRows(tokens, cluster);
    }
    int rowShift = Integer.numberOfTrailingZeros(rowSize);
    int last = clusters - 1;
    for (int token = 0; token < tokens; token++) {
      int position = cluster[token];
      // Rounding can land on padding, about once in ten million draws.
      cluster[token] =
          Math.min(last, (((position >> rowShift) - 1) << LANE_BITS) + (position & (LANES - 1)));
    }
  }

  /** Leaves each token's position in the first row of {@code running}. */
  private void chooseLanes(int[] cell, float[] uniform, int tokens, int[] position) {
    for (int token = 0; token < tokens; token++) {
      int at = cell[token] * LANES;
      float goal = uniform[token] * prefix[at + 2 * LANES - 1];
      // The last lane is the total, which is never below the goal.
      int lane = FloatVector.fromArray(SPECIES, prefix, at + LANES).lt(goal).trueCount();
      target[token] = goal;
      position[token] = rowSize + at + lane;
    }
  }

  private void chooseRows(int tokens, int[] position) {
    int toPrefix = LANES - 1 - rowSize;
    for (int token = 0; token < tokens; token++) {
      int at = position[token];
      target[token] -= prefix[at + toPrefix] * RAMP[LANES - 1 + (at & (LANES - 1))];
    }
    RunningSums.search(running, rows, rowSize, target, position, tokens);
  }

  @Override
  public int drawOne(float[] rates, float[] composition, int compositionRow, float uniform) {
    FloatVector sum = FloatVector.zero(SPECIES);
    for (int column = 0; column < stride; column += LANES) {
      sum =
          FloatVector.fromArray(SPECIES, rates, column)
              .mul(FloatVector.fromArray(SPECIES, composition, compositionRow + column))
              .add(sum);
      sum.intoArray(running, rowSize + column);
    }
    int lanesUsed = Math.min(LANES, clusters);
    float total = 0;
    for (int lane = 0; lane < lanesUsed; lane++) {
      total += running[rowSize + stride - LANES + lane];
      prefix[LANES + lane] = total;
    }
    float goal = uniform * total;
    int lane = RunningSums.countBelow(prefix, LANES, lanesUsed, 1, goal);
    int row =
        RunningSums.countBelow(
            running, rowSize + lane, rows, LANES, goal - prefix[LANES + lane - 1]);
    return Math.min(clusters - 1, row * LANES + lane);
  }
}
