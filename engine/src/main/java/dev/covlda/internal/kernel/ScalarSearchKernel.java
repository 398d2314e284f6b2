package dev.covlda.internal.kernel;

/** Running sums and a binary search without branches. */
final class ScalarSearchKernel implements SearchKernel {
  private final int clusters;
  private final float[] running;
  private final float[] target = new float[MAX_TOKENS];

  ScalarSearchKernel(int clusters) {
    this.clusters = clusters;
    running = new float[CAPACITY * clusters];
  }

  @Override
  public Totals totals() {
    return new Totals(running, clusters - 1, clusters);
  }

  @Override
  public void weigh(
      float[] rates, float[] composition, char[] unit, int[] category, int from, int cells) {
    for (int cell = 0; cell < cells; cell++) {
      accumulate(
          rates,
          unit[from + cell] * clusters,
          composition,
          category[from + cell] * clusters,
          cell * clusters);
    }
  }

  private void accumulate(float[] rates, int rate, float[] composition, int share, int out) {
    float sum = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      sum += rates[rate + cluster] * composition[share + cluster];
      running[out + cluster] = sum;
    }
  }

  @Override
  public void choose(int[] cell, float[] uniform, int tokens, int[] cluster) {
    for (int token = 0; token < tokens; token++) {
      cluster[token] = cell[token] * clusters;
      target[token] = uniform[token] * running[cluster[token] + clusters - 1];
    }
    RunningSums.search(running, clusters, 1, target, cluster, tokens);
    for (int token = 0; token < tokens; token++) {
      cluster[token] -= cell[token] * clusters;
    }
  }
}
