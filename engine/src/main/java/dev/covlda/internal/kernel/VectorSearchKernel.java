package dev.covlda.internal.kernel;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Treats a cell's weights as at least four rows of one vector each. A draw picks a lane from the
 * lanes' totals, then a group of rows from that lane's running sums, then a row by weighing the
 * group again. Stores cost more than that second weighing, so sums are kept only once a group.
 *
 * <p>Each step is its own pass over a batch of cells: one fused loop is bound by latency.
 */
final class VectorSearchKernel implements SearchKernel {
  private static final VectorSpecies<Float> SPECIES = Species.FLOATS;
  private static final int LANES = SPECIES.length();

  /** A cell's sums follow a vector of zeros, as {@link VectorLaneSums} wants. */
  private static final int CELL_SIZE = 2 * LANES;

  private static final int GROUP_SIZE = CAPACITY * CELL_SIZE;
  private static final int GROUP_BITS = Integer.numberOfTrailingZeros(GROUP_SIZE);

  private final int clusters;
  private final int stride;
  private final int firstRows;
  private final int groups;

  /** Running sums over groups, as [group][cell][lane], after one group of zeros. */
  private final float[] running;

  /** Running sums over lanes, as [cell][lane]. */
  private final float[] overLanes = new float[GROUP_SIZE];

  private final int[] rateRow = new int[CAPACITY];
  private final int[] compositionRow = new int[CAPACITY];

  /** The first column of each group of {@code running}. */
  private final int[] groupColumn;

  private final int[] position = new int[MAX_TOKENS];
  private final int[] unitEntry = new int[MAX_TOKENS];
  private final float[] target = new float[MAX_TOKENS];
  private float[] rates = new float[0];
  private float[] composition = new float[0];

  VectorSearchKernel(int clusters, int stride) {
    this.clusters = clusters;
    this.stride = stride;
    int rows = stride / LANES;
    firstRows = VectorRowGroups.firstRows(rows);
    groups = (rows + VectorRowGroups.ROWS - 1) / VectorRowGroups.ROWS;
    running = new float[(groups + 1) * GROUP_SIZE];
    groupColumn = new int[groups + 1];
    Arrays.setAll(
        groupColumn, group -> Math.max(0, firstRows + (group - 2) * VectorRowGroups.ROWS) * LANES);
  }

  @Override
  public Totals totals() {
    return new Totals(overLanes, CELL_SIZE - 1, CELL_SIZE);
  }

  @Override
  public void weigh(
      float[] rates, float[] composition, char[] unit, int[] category, int from, int cells) {
    for (int cell = 0; cell < cells; cell++) {
      rateRow[cell] = unit[from + cell] * stride;
      compositionRow[cell] = category[from + cell] * stride;
    }
    this.rates = rates;
    this.composition = composition;
    VectorRowGroups.sumFirst(
        firstRows, rates, rateRow, composition, compositionRow, cells, running, GROUP_SIZE + LANES);
    for (int group = 1; group < groups; group++) {
      VectorRowGroups.addFour(
          rates,
          rateRow,
          composition,
          compositionRow,
          cells,
          groupColumn[group + 1],
          running,
          group * GROUP_SIZE + LANES,
          (group + 1) * GROUP_SIZE + LANES);
    }
    VectorLaneSums.accumulate(running, groups * GROUP_SIZE + LANES, CELL_SIZE, cells, overLanes);
  }

  @Override
  public void addTokens(int[] cell, float[] uniform, int tokens, int[] byUnit, int[] byCategory) {
    chooseLanes(cell, uniform, tokens);
    RunningSums.search(running, groups, GROUP_SIZE, target, position, tokens);
    enterGroups(cell, tokens);
    chooseRows(tokens);
    TokenCounts.increment(byUnit, unitEntry, tokens);
    TokenCounts.increment(byCategory, position, tokens);
  }

  /** Leaves each token's position in the first group of {@code running}. */
  private void chooseLanes(int[] cell, float[] uniform, int tokens) {
    for (int token = 0; token < tokens; token++) {
      int at = (cell[token] & (CAPACITY - 1)) * CELL_SIZE + LANES;
      float goal = uniform[token] * overLanes[at + LANES - 1];
      // The last lane is the total, which is never below the goal.
      at += FloatVector.fromArray(SPECIES, overLanes, at).lt(goal).trueCount();
      target[token] = goal - overLanes[at - 1];
      position[token] = GROUP_SIZE + at;
    }
  }

  /** Turns each position into the entries, in both tables, of its group's first row. */
  private void enterGroups(int[] cell, int tokens) {
    for (int token = 0; token < tokens; token++) {
      int at = position[token];
      int column = groupColumn[at >> GROUP_BITS] + (at & (LANES - 1));
      target[token] -= running[at - GROUP_SIZE];
      unitEntry[token] = rateRow[cell[token]] + column;
      position[token] = compositionRow[cell[token]] + column;
    }
  }

  private void chooseRows(int tokens) {
    for (int token = 0; token < tokens; token++) {
      int rate = unitEntry[token];
      int share = position[token];
      float first = rates[rate] * composition[share] - target[token];
      float second = first + rates[rate + LANES] * composition[share + LANES];
      float third = second + rates[rate + 2 * LANES] * composition[share + 2 * LANES];
      int rowsOn =
          RunningSums.isNegative(first)
              + RunningSums.isNegative(second)
              + RunningSums.isNegative(third);
      unitEntry[token] = rate + rowsOn * LANES;
      position[token] = share + rowsOn * LANES;
    }
  }

  @Override
  public void drain(int[] table, int fromRow, int toRow, int[] out) {
    TokenCounts.drain(table, stride, fromRow, toRow, out, clusters);
  }
}
