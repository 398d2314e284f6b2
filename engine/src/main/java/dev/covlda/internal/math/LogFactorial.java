package dev.covlda.internal.math;

/** Log n!, fast enough for a sampler's inner loop. */
public final class LogFactorial {
  private static final double[] TABLE = new double[256];
  static final double HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  static {
    for (int n = 2; n < TABLE.length; n++) {
      TABLE[n] = TABLE[n - 1] + Math.log(n);
    }
  }

  private LogFactorial() {}

  /** Takes it from a table or from Stirling's series. */
  public static double of(int n) {
    if (n < TABLE.length) {
      return TABLE[n];
    }
    double inverse = 1.0 / n;
    return (n + 0.5) * Math.log(n)
        - n
        + HALF_LOG_TWO_PI
        + inverse * (1.0 / 12 - inverse * inverse / 360);
  }
}
