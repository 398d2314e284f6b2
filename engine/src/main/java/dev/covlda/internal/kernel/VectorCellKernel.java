package dev.covlda.internal.kernel;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Treats a cell's weights as rows of one vector each. A draw picks a lane from the lanes' totals,
 * then a group of rows from that lane's running sums, then a row by weighing the group again.
 * Stores cost more than that second weighing, so sums are kept only once a group.
 *
 * <p>Each step is its own pass over a batch of cells: one fused loop is bound by latency. Nothing
 * here uses a floating-point lane reduction, whose order may change when the method is compiled.
 */
final class VectorCellKernel implements CellKernel {
  private static final VectorSpecies<Float> SPECIES = Species.FLOATS;
  private static final VectorSpecies<Integer> INTS = Species.INTS;
  private static final int LANES = SPECIES.length();

  private static final int CAPACITY = 128;
  private static final int GROUP_SIZE = CAPACITY * LANES;
  private static final int GROUP_BITS = Integer.numberOfTrailingZeros(GROUP_SIZE);

  private final int clusters;
  private final int stride;
  private final int rows;
  private final int firstRows;
  private final int groups;

  /** Running sums over groups, as [group][cell][lane], after one group of zeros. */
  private final float[] running;

  /** Running sums over lanes, as [cell][lane], after one vector of padding. */
  private final float[] prefix;

  private final float[] spare = new float[LANES + GROUP_SIZE];
  private final float[] wideSpare = new float[LANES + GROUP_SIZE];
  private final int[] rateRow;
  private final int[] compositionRow;

  /** The first column of each group of {@code running}. */
  private final int[] groupColumn;

  private final float[] target = new float[MAX_TOKENS];
  private float[] rates = new float[0];
  private float[] composition = new float[0];

  VectorCellKernel(int clusters, int stride) {
    this.clusters = clusters;
    this.stride = stride;
    rows = stride / LANES;
    firstRows = VectorRowGroups.firstRows(rows);
    groups = (rows + VectorRowGroups.ROWS - 1) / VectorRowGroups.ROWS;
    running = new float[(groups + 1) * GROUP_SIZE];
    prefix = new float[LANES + GROUP_SIZE];
    rateRow = new int[CAPACITY];
    compositionRow = new int[CAPACITY];
    groupColumn = new int[groups + 1];
    Arrays.setAll(
        groupColumn, group -> Math.max(0, firstRows + (group - 2) * VectorRowGroups.ROWS) * LANES);
  }

  static int lanes() {
    return LANES;
  }

  @Override
  public int capacity() {
    return CAPACITY;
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
    this.rates = rates;
    this.composition = composition;
    VectorRowGroups.sumFirst(
        firstRows, rates, rateRow, composition, compositionRow, cells, running, GROUP_SIZE);
    for (int group = 1; group < groups; group++) {
      VectorRowGroups.addFour(
          rates,
          rateRow,
          composition,
          compositionRow,
          cells,
          groupColumn[group + 1],
          running,
          group * GROUP_SIZE,
          (group + 1) * GROUP_SIZE);
    }
    sumLanes(cells);
    for (int cell = 0; cell < cells; cell++) {
      totals[cell] = prefix[cell * LANES + 2 * LANES - 1];
    }
  }

  /** Shifted loads stand in for shuffles, which JDK 17 compiles poorly. */
  private void sumLanes(int cells) {
    sumFours(groups * GROUP_SIZE, LANES == 4 ? prefix : spare, cells * LANES);
    if (LANES == 8) {
      addShifted(spare, 4, prefix, cells * LANES);
    } else if (LANES == 16) {
      addShifted(spare, 4, wideSpare, cells * LANES);
      addShifted(wideSpare, 8, prefix, cells * LANES);
    }
  }

  /** Sums each lane with the three before it. */
  private void sumFours(int from, float[] out, int length) {
    FloatVector keep1 = FloatVector.fromArray(SPECIES, Lanes.RAMP, LANES - 1);
    FloatVector keep2 = FloatVector.fromArray(SPECIES, Lanes.RAMP, LANES - 2);
    FloatVector keep3 = FloatVector.fromArray(SPECIES, Lanes.RAMP, LANES - 3);
    float[] source = running;
    for (int at = 0; at < length; at += LANES) {
      FloatVector.fromArray(SPECIES, source, from + at - 3)
          .mul(keep3)
          .add(FloatVector.fromArray(SPECIES, source, from + at - 2).mul(keep2))
          .add(FloatVector.fromArray(SPECIES, source, from + at - 1).mul(keep1))
          .add(FloatVector.fromArray(SPECIES, source, from + at))
          .intoArray(out, LANES + at);
    }
  }

  private static void addShifted(float[] source, int shift, float[] out, int length) {
    FloatVector keep = FloatVector.fromArray(SPECIES, Lanes.RAMP, LANES - shift);
    for (int at = LANES; at < LANES + length; at += LANES) {
      FloatVector.fromArray(SPECIES, source, at - shift)
          .mul(keep)
          .add(FloatVector.fromArray(SPECIES, source, at))
          .intoArray(out, at);
    }
  }

  @Override
  public void draw(int[] cell, float[] uniform, int tokens, int[] cluster) {
    chooseLanes(cell, uniform, tokens, cluster);
    if (rows == 1) {
      for (int token = 0; token < tokens; token++) {
        cluster[token] = Math.min(clusters - 1, cluster[token] & (LANES - 1));
      }
    } else if (rows <= 3) {
      chooseAmongThree(cell, tokens, cluster);
    } else {
      subtractEarlierLanes(tokens, cluster);
      RunningSums.search(running, groups, GROUP_SIZE, target, cluster, tokens);
      chooseInGroup(cell, tokens, cluster);
    }
  }

  /** Leaves each token's position in the first group of {@code running}. */
  private void chooseLanes(int[] cell, float[] uniform, int tokens, int[] position) {
    for (int token = 0; token < tokens; token++) {
      int at = cell[token] * LANES;
      float goal = uniform[token] * prefix[at + 2 * LANES - 1];
      // The last lane is the total, which is never below the goal.
      int lane = FloatVector.fromArray(SPECIES, prefix, at + LANES).lt(goal).trueCount();
      target[token] = goal;
      position[token] = GROUP_SIZE + at + lane;
    }
  }

  private void subtractEarlierLanes(int tokens, int[] position) {
    for (int token = 0; token < tokens; token++) {
      target[token] -= Lanes.before(prefix, position[token] - GROUP_SIZE);
    }
  }

  private void chooseAmongThree(int[] cell, int tokens, int[] cluster) {
    for (int token = 0; token < tokens; token++) {
      int lane = cluster[token] & (LANES - 1);
      int rate = rateRow[cell[token]] + lane;
      int share = compositionRow[cell[token]] + lane;
      float first =
          Lanes.before(prefix, cluster[token] - GROUP_SIZE)
              - target[token]
              + rates[rate] * composition[share];
      float second = first + rates[rate + LANES] * composition[share + LANES];
      cluster[token] =
          Lanes.cluster(
              clusters, lane, RunningSums.isNegative(first) + RunningSums.isNegative(second));
    }
  }

  private void chooseInGroup(int[] cell, int tokens, int[] cluster) {
    for (int token = 0; token < tokens; token++) {
      int position = cluster[token];
      int column = groupColumn[position >> GROUP_BITS] + (position & (LANES - 1));
      int rate = rateRow[cell[token]] + column;
      int share = compositionRow[cell[token]] + column;
      float first =
          running[position - GROUP_SIZE] - target[token] + rates[rate] * composition[share];
      float second = first + rates[rate + LANES] * composition[share + LANES];
      float third = second + rates[rate + 2 * LANES] * composition[share + 2 * LANES];
      cluster[token] =
          Lanes.cluster(
              clusters,
              column,
              RunningSums.isNegative(first)
                  + RunningSums.isNegative(second)
                  + RunningSums.isNegative(third));
    }
  }

  @Override
  public int drawOne(
      float[] rates,
      int rateRow,
      float[] composition,
      int compositionRow,
      float[] factors,
      float uniform) {
    FloatVector sum = FloatVector.zero(SPECIES);
    for (int column = 0; column < stride; column += LANES) {
      sum =
          FloatVector.fromArray(SPECIES, rates, rateRow + column)
              .mul(FloatVector.fromArray(SPECIES, composition, compositionRow + column))
              .mul(FloatVector.fromArray(SPECIES, factors, column))
              .add(sum);
      sum.intoArray(running, GROUP_SIZE + column);
    }
    float total = 0;
    for (int lane = 0; lane < LANES; lane++) {
      total += running[GROUP_SIZE + stride - LANES + lane];
      prefix[LANES + lane] = total;
    }
    float goal = uniform * total;
    int lane = RunningSums.countBelow(prefix, LANES, LANES, 1, goal);
    int row =
        RunningSums.countBelow(
            running, GROUP_SIZE + lane, rows, LANES, goal - prefix[LANES + lane - 1]);
    return Lanes.cluster(clusters, lane, row);
  }

  @Override
  public void countBelow(int[] thresholds, int[] values, int length, int[] out) {
    for (int column = 0; column < stride; column += LANES) {
      IntVector threshold = IntVector.fromArray(INTS, thresholds, column);
      IntVector below = IntVector.zero(INTS);
      for (int at = 0; at < length; at++) {
        below =
            IntVector.broadcast(INTS, values[at])
                .sub(threshold)
                .lanewise(VectorOperators.LSHR, 31)
                .add(below);
      }
      // JDK 17 loses the type of a vector that leaves a loop, and would box it to store it.
      IntVector.zero(INTS).add(below).intoArray(out, column);
    }
  }

  @Override
  public int mostDrawn() {
    return Math.min(MAX_TOKENS, 3 + clusters / 4);
  }

  @Override
  public int mostCounted() {
    return 100 * clusters / (2 + rows);
  }
}
