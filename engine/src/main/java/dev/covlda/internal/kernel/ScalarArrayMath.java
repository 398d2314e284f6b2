package dev.covlda.internal.kernel;

/** Plain loops, which also finish what is left after the last whole vector. */
final class ScalarArrayMath implements ArrayMath {
  @Override
  public void exp(double[] values, double[] out, int length) {
    exp(values, out, 0, length);
  }

  static void exp(double[] values, double[] out, int from, int to) {
    for (int at = from; at < to; at++) {
      out[at] = Math.exp(Math.max(-EXP_LIMIT, Math.min(EXP_LIMIT, values[at])));
    }
  }

  @Override
  public void log(double[] values, double[] out, int length) {
    log(values, out, 0, length);
  }

  static void log(double[] values, double[] out, int from, int to) {
    for (int at = from; at < to; at++) {
      out[at] = Math.log(values[at]);
    }
  }

  @Override
  public double dot(double[] left, double[] right, int length) {
    return dot(left, right, 0, length);
  }

  static double dot(double[] left, double[] right, int from, int to) {
    double sum = 0;
    for (int at = from; at < to; at++) {
      sum += left[at] * right[at];
    }
    return sum;
  }

  @Override
  public void addScaled(double factor, double[] values, double[] sum, int length) {
    addScaled(factor, values, sum, 0, length);
  }

  static void addScaled(double factor, double[] values, double[] sum, int from, int to) {
    for (int at = from; at < to; at++) {
      sum[at] += factor * values[at];
    }
  }

  @Override
  public void softplus(double[] values, double[] out, double[] slope, int length) {
    softplus(values, out, slope, 0, length);
  }

  static void softplus(double[] values, double[] out, double[] slope, int from, int to) {
    for (int at = from; at < to; at++) {
      double small = Math.exp(-Math.min(EXP_LIMIT, Math.abs(values[at])));
      double sum = 1 + small;
      // The last term restores what rounding took from the sum.
      out[at] = Math.max(values[at], 0) + Math.log(sum) + (small - (sum - 1)) / sum;
      slope[at] = (values[at] < 0 ? small : 1) / sum;
    }
  }

  @Override
  public void sine(double[] values, double[] out, int length) {
    sine(values, out, 0, length);
  }

  static void sine(double[] values, double[] out, int from, int to) {
    for (int at = from; at < to; at++) {
      out[at] = Math.sin(values[at]);
    }
  }

  @Override
  public int listPositive(int[] counts, int from, int to, int[] places) {
    return listPositive(counts, from, to, places, 0);
  }

  static int listPositive(int[] counts, int from, int to, int[] places, int listed) {
    int size = listed;
    for (int at = from; at < to; at++) {
      places[size] = at;
      size += -counts[at] >>> 31;
    }
    return size;
  }

  @Override
  public int listNegative(double[] values, int length, int[] places) {
    return listNegative(values, 0, length, places, 0);
  }

  static int listNegative(double[] values, int from, int to, int[] places, int listed) {
    int size = listed;
    for (int at = from; at < to; at++) {
      places[size] = at;
      size += (int) (Double.doubleToRawLongBits(values[at]) >>> 63);
    }
    return size;
  }

  @Override
  public void blend(
      float[] values, int from, float scale, float part, float[] means, int to, int length) {
    blendEach(values, from, scale, part, means, to, length);
  }

  static void blendEach(
      float[] values, int from, float scale, float part, float[] means, int to, int length) {
    for (int at = 0; at < length; at++) {
      means[to + at] += (values[from + at] * scale - means[to + at]) * part;
    }
  }

  @Override
  public void add(double[] values, int first, double[] sum, int length) {
    add(values, first, sum, 0, length);
  }

  static void add(double[] values, int first, double[] sum, int from, int to) {
    for (int at = from; at < to; at++) {
      sum[at] += values[first + at];
    }
  }
}
