package dev.covlda.internal.kernel;

/** Running sums and a binary search without branches. */
final class ScalarCellKernel implements CellKernel {
  private static final int CAPACITY = 64;

  private final int clusters;
  private final int stride;
  private final float[] running;
  private final float[] target = new float[MAX_TOKENS];

  ScalarCellKernel(int clusters, int stride) {
    this.clusters = clusters;
    this.stride = stride;
    running = new float[CAPACITY * clusters];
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
      totals[cell] =
          accumulate(
              rates,
              unit[from + cell] * stride,
              composition,
              category[from + cell] * stride,
              cell * clusters);
    }
  }

  private float accumulate(float[] rates, int rateRow, float[] composition, int row, int out) {
    float sum = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      sum += rates[rateRow + cluster] * composition[row + cluster];
      running[out + cluster] = sum;
    }
    return sum;
  }

  @Override
  public void draw(int[] cell, float[] uniform, int tokens, int[] cluster) {
    for (int token = 0; token < tokens; token++) {
      cluster[token] = cell[token] * clusters;
      target[token] = uniform[token] * running[cluster[token] + clusters - 1];
    }
    RunningSums.search(running, clusters, 1, target, cluster, tokens);
    for (int token = 0; token < tokens; token++) {
      cluster[token] -= cell[token] * clusters;
    }
  }

  @Override
  public int drawOne(
      float[] rates, int rateRow, float[] composition, int row, float[] factors, float uniform) {
    if (clusters == 4 || (clusters < 4 && stride >= 4)) {
      // Straight-line code: a loop this short costs twice its work.
      float first = rates[rateRow] * composition[row] * factors[0];
      float second = first + rates[rateRow + 1] * composition[row + 1] * factors[1];
      float third = second + rates[rateRow + 2] * composition[row + 2] * factors[2];
      float goal = uniform * (third + rates[rateRow + 3] * composition[row + 3] * factors[3]);
      return RunningSums.isNegative(first - goal)
          + RunningSums.isNegative(second - goal)
          + RunningSums.isNegative(third - goal);
    }
    float sum = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      sum += rates[rateRow + cluster] * composition[row + cluster] * factors[cluster];
      running[cluster] = sum;
    }
    return RunningSums.countBelow(running, 0, clusters, 1, uniform * sum);
  }

  @Override
  public void countBelow(int[] thresholds, int[] values, int length, int[] out) {
    for (int cluster = 0; cluster < clusters - 1; cluster++) {
      int threshold = thresholds[cluster];
      int below = 0;
      for (int at = 0; at < length; at++) {
        below += (values[at] - threshold) >>> 31;
      }
      out[cluster] = below;
    }
  }

  @Override
  public int mostDrawn() {
    return Math.min(MAX_TOKENS, clusters <= 16 ? 2 + clusters : 4 * clusters);
  }

  @Override
  public int mostCounted() {
    return 100;
  }
}
