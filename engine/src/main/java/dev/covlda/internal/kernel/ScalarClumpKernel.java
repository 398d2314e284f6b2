package dev.covlda.internal.kernel;

/** One trial at a time, without branches. */
final class ScalarClumpKernel implements ClumpKernel {
  @Override
  public void addSuccesses(
      float[] r, int[] trials, int from, int to, float first, float[] uniform, int[] successes) {
    for (int cell = from, at = 0; cell < to; cell++) {
      int sum = 0;
      for (int trial = 0; trial < trials[cell]; trial++) {
        sum += RunningSums.isNegative(uniform[at++] * (r[cell] + first + (float) trial) - r[cell]);
      }
      successes[cell] += sum;
    }
  }
}
