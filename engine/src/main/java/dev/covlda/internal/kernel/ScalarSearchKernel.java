package dev.covlda.internal.kernel;

/** Running sums and a binary search without branches. */
final class ScalarSearchKernel implements SearchKernel {
  private final int clusters;
  private final float[] running;
  private final int[] rateRow = new int[CAPACITY];
  private final int[] compositionRow = new int[CAPACITY];
  private final int[] position = new int[MAX_TOKENS];
  private final int[] unitEntry = new int[MAX_TOKENS];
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
      rateRow[cell] = unit[from + cell] * clusters;
      compositionRow[cell] = category[from + cell] * clusters;
      accumulate(rates, rateRow[cell], composition, compositionRow[cell], cell * clusters);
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
  public void addTokens(int[] cell, float[] uniform, int tokens, int[] byUnit, int[] byCategory) {
    for (int token = 0; token < tokens; token++) {
      position[token] = cell[token] * clusters;
      target[token] = uniform[token] * running[position[token] + clusters - 1];
    }
    RunningSums.search(running, clusters, 1, target, position, tokens);
    for (int token = 0; token < tokens; token++) {
      int cluster = position[token] - cell[token] * clusters;
      unitEntry[token] = rateRow[cell[token]] + cluster;
      position[token] = compositionRow[cell[token]] + cluster;
    }
    TokenCounts.increment(byUnit, unitEntry, tokens);
    TokenCounts.increment(byCategory, position, tokens);
  }

  @Override
  public void drain(int[] table, int fromRow, int toRow, int[] out) {
    TokenCounts.drain(table, clusters, fromRow, toRow, out, clusters);
  }
}
