package dev.covlda.internal.kernel;

/** One cell at a time. */
record ScalarGradientKernel(int clusters) implements GradientKernel {
  @Override
  public void accumulate(
      Runs runs,
      float[] held,
      float[] other,
      float[] heldGradient,
      float[] otherGradient,
      float[] totals) {
    for (int run = 0, cell = 0; run < runs.end().length; run++) {
      int heldRow = runs.heldRow()[run];
      for (; cell < runs.end()[run]; cell++) {
        int otherRow = runs.otherRow()[cell];
        float total = 0;
        for (int cluster = 0; cluster < clusters; cluster++) {
          total += held[heldRow + cluster] * other[otherRow + cluster];
        }
        totals[cell] = total;
        float ratio = runs.count()[cell] / total;
        for (int cluster = 0; cluster < clusters; cluster++) {
          heldGradient[heldRow + cluster] += ratio * other[otherRow + cluster];
          otherGradient[otherRow + cluster] += ratio * held[heldRow + cluster];
        }
      }
    }
  }
}
