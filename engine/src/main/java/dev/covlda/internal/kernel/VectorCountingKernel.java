package dev.covlda.internal.kernel;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Treats a cell's weights as up to four rows of one vector each. Running sums go lane by lane, and
 * within a lane from the last row to the first. They are held to the lanes' own running sums, so
 * rounding can neither make them fall nor lose a token.
 *
 * <p>Rows are written out, because an inner loop that short costs more than its work. Loops end on
 * !=, so that the compiler does not unroll them and run out of registers.
 */
final class VectorCountingKernel implements CountingKernel {
  static final int MAX_ROWS = 4;

  private static final VectorSpecies<Float> FLOATS = Species.FLOATS;
  private static final VectorSpecies<Integer> INTS = Species.INTS;
  private static final int LANES = FLOATS.length();
  private static final int ONE_BITS = Float.floatToRawIntBits(1);

  private final int clusters;
  private final int stride;

  /** Running sums within lanes, as [cell][row][lane]. */
  private final float[] withinLanes;

  /** Running sums over lanes. A cell has a vector of zeros, then one of sums. */
  private final float[] overLanes = new float[CAPACITY * 2 * LANES];

  private final int[] rateRow = new int[CAPACITY];
  private final int[] compositionRow = new int[CAPACITY];

  /** The clusters in the order of the running sums. */
  private final int[] order;

  /**
   * The cluster of a token that has so many running sums below it. Padding takes the one before.
   */
  private final int[] clusterAtRank;

  VectorCountingKernel(int clusters, int stride) {
    this.clusters = clusters;
    this.stride = stride;
    withinLanes = new float[CAPACITY * stride];
    order = new int[clusters];
    clusterAtRank = new int[stride + 1];
    for (int lane = 0, next = 0, rank = 0; lane < LANES; lane++) {
      for (int cluster = stride - LANES + lane; cluster >= 0; cluster -= LANES) {
        if (cluster < clusters) {
          order[next++] = cluster;
        }
        clusterAtRank[rank++] = order[Math.max(0, next - 1)];
      }
    }
    clusterAtRank[stride] = order[clusters - 1];
  }

  @Override
  public Totals totals() {
    return new Totals(overLanes, 2 * LANES - 1, 2 * LANES);
  }

  @Override
  public void weigh(
      float[] rates, float[] composition, char[] unit, int[] category, int from, int cells) {
    for (int cell = 0; cell < cells; cell++) {
      rateRow[cell] = unit[from + cell] * stride;
      compositionRow[cell] = category[from + cell] * stride;
    }
    sumRows(rates, composition, cells);
  }

  /** Ends each cell with the steps of {@link VectorLaneSums}, which saves a pass. */
  private void sumRows(float[] rates, float[] composition, int cells) {
    float[] within = withinLanes;
    float[] over = overLanes;
    int[] rateRows = rateRow;
    int[] shareRows = compositionRow;
    int width = stride;
    FloatVector zero = FloatVector.zero(FLOATS);
    FloatVector upper1 = FloatVector.fromArray(FLOATS, VectorLaneSums.UPPER, 0);
    FloatVector upper2 = FloatVector.fromArray(FLOATS, VectorLaneSums.UPPER, LANES);
    FloatVector upper4 = FloatVector.fromArray(FLOATS, VectorLaneSums.UPPER, 2 * LANES);
    FloatVector upper8 = FloatVector.fromArray(FLOATS, VectorLaneSums.UPPER, 3 * LANES);
    int last = width - LANES;
    int cell = 0;
    do {
      int at = (cell * width + last) & Species.INDEX;
      int rate = (rateRows[cell] + last) & Species.INDEX;
      int share = (shareRows[cell] + last) & Species.INDEX;
      FloatVector sum =
          FloatVector.fromArray(FLOATS, rates, rate)
              .mul(FloatVector.fromArray(FLOATS, composition, share));
      sum.intoArray(within, at);
      if (last >= LANES) {
        sum =
            FloatVector.fromArray(FLOATS, rates, rate - LANES)
                .mul(FloatVector.fromArray(FLOATS, composition, share - LANES))
                .add(sum);
        sum.intoArray(within, at - LANES);
      }
      if (last >= 2 * LANES) {
        sum =
            FloatVector.fromArray(FLOATS, rates, rate - 2 * LANES)
                .mul(FloatVector.fromArray(FLOATS, composition, share - 2 * LANES))
                .add(sum);
        sum.intoArray(within, at - 2 * LANES);
      }
      if (last >= 3 * LANES) {
        sum =
            FloatVector.fromArray(FLOATS, rates, rate - 3 * LANES)
                .mul(FloatVector.fromArray(FLOATS, composition, share - 3 * LANES))
                .add(sum);
        sum.intoArray(within, at - 3 * LANES);
      }
      sum = zero.add(sum);
      sum = sum.rearrange(VectorLaneSums.BELOW_1).mul(upper1).add(sum);
      sum = sum.rearrange(VectorLaneSums.BELOW_2).mul(upper2).add(sum);
      if (LANES > 4) {
        sum = sum.rearrange(VectorLaneSums.BELOW_4).mul(upper4).add(sum);
      }
      if (LANES > 8) {
        sum = sum.rearrange(VectorLaneSums.BELOW_8).mul(upper8).add(sum);
      }
      sum.intoArray(over, (2 * cell + 1) * LANES);
    } while (++cell != cells);
  }

  @Override
  public void choose(int[] cell, float[] uniform, int tokens, int[] cluster) {
    float[] within = withinLanes;
    float[] over = overLanes;
    int[] clusterAt = clusterAtRank;
    int width = stride;
    IntVector zero = IntVector.zero(INTS);
    int token = 0;
    do {
      int own = cell[token] & (CAPACITY - 1);
      int lanes = (2 * own + 1) * LANES;
      FloatVector goal =
          FloatVector.broadcast(FLOATS, uniform[token] * over[lanes + LANES - 1])
              .sub(FloatVector.fromArray(FLOATS, over, lanes - 1));
      int at = (own * width) & Species.INDEX;
      IntVector below =
          FloatVector.fromArray(FLOATS, within, at)
              .sub(goal)
              .reinterpretAsInts()
              .lanewise(VectorOperators.LSHR, 31);
      if (width > LANES) {
        below =
            FloatVector.fromArray(FLOATS, within, at + LANES)
                .sub(goal)
                .reinterpretAsInts()
                .lanewise(VectorOperators.LSHR, 31)
                .add(below);
      }
      if (width > 2 * LANES) {
        below =
            FloatVector.fromArray(FLOATS, within, at + 2 * LANES)
                .sub(goal)
                .reinterpretAsInts()
                .lanewise(VectorOperators.LSHR, 31)
                .add(below);
      }
      if (width > 3 * LANES) {
        below =
            FloatVector.fromArray(FLOATS, within, at + 3 * LANES)
                .sub(goal)
                .reinterpretAsInts()
                .lanewise(VectorOperators.LSHR, 31)
                .add(below);
      }
      cluster[token] = clusterAt[zero.add(below).reduceLanes(VectorOperators.ADD)];
    } while (++token != tokens);
  }

  @Override
  public void addCrowds(
      int from, int to, int[] uniform, int[] uniformEnd, int[] byUnit, int[] byCategory) {
    for (int column = 0; column < stride; column += LANES) {
      addCrowds(from, to, uniform, uniformEnd, byUnit, byCategory, column);
    }
  }

  private void addCrowds(
      int from,
      int to,
      int[] uniform,
      int[] uniformEnd,
      int[] byUnit,
      int[] byCategory,
      int column) {
    float[] within = withinLanes;
    float[] over = overLanes;
    int step = stride;
    // The first row ends its lane, so it always takes the lane's own sum.
    float slack = column == 0 ? Float.MAX_VALUE / 2 : 0;
    int token = 0;
    for (int cell = from; cell < to; cell++) {
      int lanes = (2 * cell + 1) * LANES;
      // Adding 1 leaves a probability in the mantissa. Division makes the last one exactly 1.
      IntVector threshold =
          FloatVector.fromArray(FLOATS, within, cell * step + column)
              .add(slack)
              .add(FloatVector.fromArray(FLOATS, over, lanes - 1))
              .reinterpretAsInts()
              .min(FloatVector.fromArray(FLOATS, over, lanes).reinterpretAsInts())
              .reinterpretAsFloats()
              .div(over[lanes + LANES - 1])
              .add(1f)
              .reinterpretAsInts()
              .sub(ONE_BITS);
      IntVector below = IntVector.zero(INTS);
      int end = uniformEnd[cell];

      do {
        below =
            IntVector.broadcast(INTS, uniform[token])
                .sub(threshold)
                .lanewise(VectorOperators.LSHR, 31)
                .add(
                    IntVector.broadcast(INTS, uniform[token + 1])
                        .sub(threshold)
                        .lanewise(VectorOperators.LSHR, 31))
                .add(below);
        token += 2;
      } while (token != end);
      int unit = rateRow[cell] + column;
      int category = compositionRow[cell] + column;
      IntVector.fromArray(INTS, byUnit, unit).add(below).intoArray(byUnit, unit);
      IntVector.fromArray(INTS, byCategory, category).add(below).intoArray(byCategory, category);
    }
  }

  @Override
  public void drain(int[] table, int fromRow, int toRow, int[] out) {
    for (int row = fromRow; row < toRow; row++) {
      int before = 0;
      for (int cluster : order) {
        int upTo = table[row * stride + cluster];
        out[row * clusters + cluster] += upTo - before;
        before = upTo;
      }
    }
    Arrays.fill(table, fromRow * stride, toRow * stride, 0);
  }
}
