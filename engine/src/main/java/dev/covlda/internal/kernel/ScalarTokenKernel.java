package dev.covlda.internal.kernel;

/** Running sums and a count without branches. */
final class ScalarTokenKernel implements TokenKernel {
  private final int clusters;
  private final int stride;
  private final float[] running;

  ScalarTokenKernel(int clusters, int stride) {
    this.clusters = clusters;
    this.stride = stride;
    running = new float[clusters];
  }

  @Override
  public int draw(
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
}
