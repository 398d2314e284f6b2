package dev.covlda.internal.kernel;

/**
 * Functions of the first {@code length} entries of arrays. Output may be the input. An instance
 * belongs to one thread, and gives the same bits before and after compilation.
 */
public interface ArrayMath {
  /** Arguments of {@link #exp} are clamped to plus or minus this, so results are normal numbers. */
  double EXP_LIMIT = 600;

  void exp(double[] values, double[] out, int length);

  /** Takes logarithms of positive, normal numbers. */
  void log(double[] values, double[] out, int length);

  /** Writes log(1 + exp x) and its derivative, to arrays other than the input. */
  void softplus(double[] values, double[] out, double[] slope, int length);

  double dot(double[] left, double[] right, int length);

  /** Adds {@code factor * values} to {@code sum}. */
  void addScaled(double factor, double[] values, double[] sum, int length);
}
