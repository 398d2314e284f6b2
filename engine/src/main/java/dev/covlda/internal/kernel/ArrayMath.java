package dev.covlda.internal.kernel;

/**
 * Functions of the first {@code length} entries of arrays. Output may be the input. An instance
 * belongs to one thread, and gives the same bits before and after compilation.
 */
public interface ArrayMath {
  /** Arguments of {@link #exp} are clamped to plus or minus this, so results are normal numbers. */
  double EXP_LIMIT = 600;

  /** Rounds a length up to whole vectors, which spares a loop its slow scalar end. */
  static int wholeVectors(int length) {
    // A fixed width, so that batches and their draws do not depend on the processor.
    return (length + 7) & -8;
  }

  void exp(double[] values, double[] out, int length);

  /** Takes logarithms of positive, normal numbers. */
  void log(double[] values, double[] out, int length);

  /** Writes log(1 + exp x) and its derivative, to arrays other than the input. */
  void softplus(double[] values, double[] out, double[] slope, int length);

  double dot(double[] left, double[] right, int length);

  /** Adds {@code factor * values} to {@code sum}. */
  void addScaled(double factor, double[] values, double[] sum, int length);

  /** Takes sines of numbers from minus to plus a quarter of pi. */
  void sine(double[] values, double[] out, int length);

  /** Lists where a range holds counts above zero, in any fixed order, and returns how many. */
  int listPositive(int[] counts, int from, int to, int[] places);

  /** Lists where the sign is negative, in any fixed order, and returns how many. */
  int listNegative(double[] values, int length, int[] places);

  /** Moves a run of means a part of the way to {@code scale} times a run of values. */
  void blend(float[] values, int from, float scale, float part, float[] means, int to, int length);

  /** Adds the values from {@code first} on to {@code sum}. */
  void add(double[] values, int first, double[] sum, int length);
}
