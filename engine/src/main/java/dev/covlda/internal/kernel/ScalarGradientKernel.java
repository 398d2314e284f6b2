package dev.covlda.internal.kernel;

/** One cell at a time. */
record ScalarGradientKernel(int clusters) implements GradientKernel {
  @Override
  public void accumulate(
      Cells cells,
      float[] rates,
      float[] composition,
      float[] rateGradient,
      float[] compositionGradient,
      float[] totals) {
    for (int cell = 0; cell < cells.count().length; cell++) {
      int rate = cells.rateRow()[cell];
      int share = cells.compositionRow()[cell];
      float total = 0;
      for (int cluster = 0; cluster < clusters; cluster++) {
        total += rates[rate + cluster] * composition[share + cluster];
      }
      totals[cell] = total;
      float ratio = cells.count()[cell] / total;
      for (int cluster = 0; cluster < clusters; cluster++) {
        rateGradient[rate + cluster] += ratio * composition[share + cluster];
        compositionGradient[share + cluster] += ratio * rates[rate + cluster];
      }
    }
  }
}
