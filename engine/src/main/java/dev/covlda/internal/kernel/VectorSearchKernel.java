package dev.covlda.internal.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Treats a cell's weights as many rows of one vector each. A draw picks a lane from the lanes'
 * totals, then a group of rows from that lane's running sums, then a row by weighing the group
 * again. Stores cost more than that second weighing, so sums are kept only once a group.
 *
 * <p>Each step is its own pass over a batch of cells: one fused loop is bound by latency.
 */
class VectorSearchKernel implements SearchKernel {
  private static final VectorSpecies<Float> SPECIES = Species.FLOATS;
  private static final int LANES = SPECIES.length();

  final int clusters;
  private final int stride;
  final int step;

  /** The first column of the second group of rows. */
  final int secondGroup;

  /** Running sums over groups, as [cell][group][lane]. */
  final float[] running;

  /** Running sums over lanes. A cell has a vector of zeros, then one of sums. */
  final float[] overLanes = new float[CAPACITY * 2 * LANES];

  final int[] rateRow = new int[CAPACITY];
  final int[] compositionRow = new int[CAPACITY];
  final float[] target = new float[MAX_TOKENS];
  float[] rates = new float[0];
  float[] composition = new float[0];

  VectorSearchKernel(int clusters, int stride) {
    this.clusters = clusters;
    this.stride = stride;
    step = VectorRowGroups.step(stride);
    secondGroup = VectorRowGroups.firstRows(stride / LANES) * LANES;
    running = new float[CAPACITY * step];
  }

  @Override
  public Totals totals() {
    return new Totals(overLanes, 2 * LANES - 1, 2 * LANES);
  }

  @Override
  public void weigh(
      float[] rates, float[] composition, char[] unit, int[] category, int from, int cells) {
    int width = stride;
    for (int cell = 0; cell < cells; cell++) {
      rateRow[cell] = unit[from + cell] * width;
      compositionRow[cell] = category[from + cell] * width;
    }
    this.rates = rates;
    this.composition = composition;
    VectorRowGroups.weigh(
        stride, rates, rateRow, composition, compositionRow, cells, running, overLanes);
  }

  @Override
  public void choose(int[] cell, float[] uniform, int tokens, int[] cluster) {
    chooseLanes(cell, uniform, tokens, cluster);
    chooseGroups(cell, tokens, cluster);
    chooseRows(cell, tokens, cluster);
  }

  /** Leaves each token's lane, and how far into that lane's weight its goal lies. */
  private void chooseLanes(int[] cell, float[] uniform, int tokens, int[] column) {
    float[] over = overLanes;
    float[] left = target;
    for (int token = 0; token < tokens; token++) {
      int at = (cell[token] & (CAPACITY - 1)) * 2 * LANES + LANES;
      float goal = uniform[token] * over[at + LANES - 1];
      // The last real lane holds the total, which is never below the goal.
      int lane = FloatVector.fromArray(SPECIES, over, at).lt(goal).trueCount();
      left[token] = goal - over[at + lane - 1];
      column[token] = lane;
    }
  }

  /** Moves each token down its lane, to the first row of its group. */
  private void chooseGroups(int[] cell, int tokens, int[] column) {
    float[] sums = running;
    float[] left = target;
    int width = step;
    for (int token = 0; token < tokens; token++) {
      column[token] += cell[token] * width;
    }
    RunningSums.search(sums, width / LANES, LANES, left, column, tokens);
    int skipped = secondGroup - VectorRowGroups.ROWS * LANES;
    for (int token = 0; token < tokens; token++) {
      int at = column[token];
      int group = (at - cell[token] * width) & -LANES;
      // All ones past the first group, which has no sum before it.
      int later = -group >> 31;
      left[token] -=
          Float.intBitsToFloat(Float.floatToRawIntBits(sums[at - (LANES & later)]) & later);
      column[token] = (at & (LANES - 1)) + ((group * VectorRowGroups.ROWS + skipped) & later);
    }
  }

  private void chooseRows(int[] cell, int tokens, int[] column) {
    float[] g = rates;
    float[] phi = composition;

    int last = clusters - 1;
    for (int token = 0; token < tokens; token++) {
      int first = column[token];
      int rate = rateRow[cell[token]] + first;
      int share = compositionRow[cell[token]] + first;
      float one = g[rate] * phi[share] - target[token];
      float two = one + g[rate + LANES] * phi[share + LANES];
      float three = two + g[rate + 2 * LANES] * phi[share + 2 * LANES];
      int rowsOn =
          RunningSums.isNegative(one) + RunningSums.isNegative(two) + RunningSums.isNegative(three);
      // Rounding can land on padding, about once in ten million draws.
      column[token] = Math.min(last, first + rowsOn * LANES);
    }
  }
}
