package dev.covlda.internal.kernel;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Treats a cell's weights as up to four rows of one vector each. Running sums go lane by lane, and
 * within a lane from the last row to the first. Each is an earlier one plus a weight, so rounding
 * can neither make them fall nor give a token to padding.
 *
 * <p>Rows are written out, because an inner loop that short costs more than its work.
 */
final class VectorCountingKernel implements CountingKernel {
  static final int MAX_ROWS = 4;

  private static final VectorSpecies<Float> FLOATS = Species.FLOATS;
  private static final VectorSpecies<Integer> INTS = Species.INTS;
  private static final int LANES = FLOATS.length();
  private static final int ONE_BITS = Float.floatToRawIntBits(1);

  private final int clusters;
  private final int stride;

  /** Running sums within lanes. A cell has a vector of zeros, then its rows. */
  private final float[] withinLanes;

  /** Running sums over lanes. A cell has a vector of zeros, then one of sums. */
  private final float[] overLanes = new float[CAPACITY * 2 * LANES];

  private final int[] rateRow = new int[CAPACITY];
  private final int[] compositionRow = new int[CAPACITY];

  /** The clusters in the order of the running sums. */
  private final int[] order;

  VectorCountingKernel(int clusters, int stride) {
    this.clusters = clusters;
    this.stride = stride;
    withinLanes = new float[CAPACITY * (LANES + stride)];
    order = new int[clusters];
    for (int lane = 0, next = 0; lane < LANES; lane++) {
      for (int cluster = stride - LANES + lane; cluster >= 0; cluster -= LANES) {
        if (cluster < clusters) {
          order[next++] = cluster;
        }
      }
    }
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
    VectorLaneSums.accumulate(withinLanes, LANES, LANES + stride, cells, overLanes);
  }

  private void sumRows(float[] rates, float[] composition, int cells) {
    float[] sums = withinLanes;
    int width = stride;
    int last = width - LANES;
    for (int cell = 0; cell < cells; cell++) {
      int at = (cell * (LANES + width) + width) & Species.INDEX;
      int rate = (rateRow[cell] + last) & Species.INDEX;
      int share = (compositionRow[cell] + last) & Species.INDEX;
      FloatVector sum =
          FloatVector.fromArray(FLOATS, rates, rate)
              .mul(FloatVector.fromArray(FLOATS, composition, share));
      sum.intoArray(sums, at);
      if (last < LANES) {
        continue;
      }
      sum =
          FloatVector.fromArray(FLOATS, rates, rate - LANES)
              .mul(FloatVector.fromArray(FLOATS, composition, share - LANES))
              .add(sum);
      sum.intoArray(sums, at - LANES);
      if (last < 2 * LANES) {
        continue;
      }
      sum =
          FloatVector.fromArray(FLOATS, rates, rate - 2 * LANES)
              .mul(FloatVector.fromArray(FLOATS, composition, share - 2 * LANES))
              .add(sum);
      sum.intoArray(sums, at - 2 * LANES);
      if (last < 3 * LANES) {
        continue;
      }
      FloatVector.fromArray(FLOATS, rates, rate - 3 * LANES)
          .mul(FloatVector.fromArray(FLOATS, composition, share - 3 * LANES))
          .add(sum)
          .intoArray(sums, at - 3 * LANES);
    }
  }

  @Override
  public void addSingles(int cells, float[] uniform, int[] byUnit, int[] byCategory) {
    for (int column = 0; column < stride; column += 2 * LANES) {
      addSingles(cells, uniform, byUnit, byCategory, column);
    }
  }

  /** Takes two rows at once, which share their index loads. */
  private void addSingles(int cells, float[] uniform, int[] byUnit, int[] byCategory, int column) {
    float[] within = withinLanes;
    float[] over = overLanes;
    int step = LANES + stride;
    boolean pair = column + LANES < stride;
    for (int cell = 0; cell < cells; cell++) {
      int at = (cell * step + LANES + column) & Species.INDEX;
      int unit = (rateRow[cell] + column) & Species.INDEX;
      int category = (compositionRow[cell] + column) & Species.INDEX;
      int lanes = ((2 * cell + 1) * LANES) & Species.INDEX;
      // A float times a number below 1 rounds to a smaller float, so no token is lost.
      FloatVector goal = FloatVector.broadcast(FLOATS, uniform[cell] * over[lanes + LANES - 1]);
      FloatVector before = FloatVector.fromArray(FLOATS, over, lanes - 1);
      IntVector below =
          goal.sub(FloatVector.fromArray(FLOATS, within, at).add(before))
              .reinterpretAsInts()
              .lanewise(VectorOperators.LSHR, 31);
      IntVector.fromArray(INTS, byUnit, unit).add(below).intoArray(byUnit, unit);
      IntVector.fromArray(INTS, byCategory, category).add(below).intoArray(byCategory, category);
      if (pair) {
        unit += LANES;
        category += LANES;
        below =
            goal.sub(FloatVector.fromArray(FLOATS, within, at + LANES).add(before))
                .reinterpretAsInts()
                .lanewise(VectorOperators.LSHR, 31);
        IntVector.fromArray(INTS, byUnit, unit).add(below).intoArray(byUnit, unit);
        IntVector.fromArray(INTS, byCategory, category).add(below).intoArray(byCategory, category);
      }
    }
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
    int step = LANES + stride;
    int token = 0;
    for (int cell = from; cell < to; cell++) {
      int lanes = (2 * cell + 1) * LANES;
      // Adding 1 leaves a probability in the mantissa. Division makes the last one exactly 1.
      IntVector threshold =
          FloatVector.fromArray(FLOATS, within, cell * step + LANES + column)
              .add(FloatVector.fromArray(FLOATS, over, lanes - 1))
              .div(over[lanes + LANES - 1])
              .add(1f)
              .reinterpretAsInts()
              .sub(ONE_BITS);
      IntVector below = IntVector.zero(INTS);
      int end = uniformEnd[cell];
      // With != the compiler does not unroll, which would cost a small cell more than its tokens.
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
