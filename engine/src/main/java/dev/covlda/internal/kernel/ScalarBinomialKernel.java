package dev.covlda.internal.kernel;

import org.apache.commons.numbers.gamma.LogGamma;

/** One draw at a time, in the notation of Hörmann (1993). */
final class ScalarBinomialKernel implements BinomialKernel {
  /** No mean below the limit reaches this, unless rounding has kept the sum below the uniform. */
  static final int MOST_INVERTED = 64;

  /** What Stirling's formula lacks of log k!, while its series is still short of that. */
  private static final double[] STIRLING_ERRORS = new double[16];

  static {
    for (int k = 0; k < STIRLING_ERRORS.length; k++) {
      STIRLING_ERRORS[k] =
          LogGamma.value(k + 1)
              - (k + 0.5) * Math.log(k + 1)
              + (k + 1)
              - 0.5 * Math.log(2 * Math.PI);
    }
  }

  @Override
  public void invert(double[] trials, double[] chance, double[] uniform, int size, double[] out) {
    for (int at = 0; at < size; at++) {
      double n = trials[at];
      boolean failures = chance[at] > 0.5;
      double p = failures ? 1 - chance[at] : chance[at];
      double odds = p / (1 - p);
      double mass = Math.exp(n * Math.log(1 - p));
      double left = (failures ? 1 - uniform[at] : uniform[at]) - mass;
      double k = 0;
      while (left > 0 && k < n && k < MOST_INVERTED) {
        mass *= odds * (n - k) / ++k;
        left -= mass;
      }
      out[at] = failures ? n - k : k;
    }
  }

  @Override
  public void attempt(
      double[] trials, double[] chance, double[] first, double[] second, int size, double[] out) {
    for (int at = 0; at < size; at++) {
      out[at] = attempt(trials[at], chance[at], first[at], second[at]);
    }
  }

  static double attempt(double n, double chance, double first, double second) {
    double p = chance > 0.5 ? 1 - chance : chance;
    double sd = Math.sqrt(n * p * (1 - p));
    double b = 1.15 + 2.53 * sd;
    double a = -0.0873 + 0.0248 * b + 0.01 * p;
    double u = first - 0.5;
    double us = 0.5 - Math.abs(u);
    double k = Math.floor((2 * a / us + b) * u + n * p + 0.5);
    boolean squeezed = us >= 0.07 && second <= 0.92 - 4.2 / b;
    if (!squeezed
        && (k < 0
            || k > n
            || Math.log(second * (2.83 + 5.1 / b) * sd / (a / (us * us) + b))
                > logHeight(n, p, k))) {
      return REJECTED;
    }
    return chance > 0.5 ? n - k : k;
  }

  /** Returns log(f(k) / f(mode)), in a form that loses little to rounding at any n. */
  static double logHeight(double n, double p, double k) {
    double mode = Math.floor((n + 1) * p);
    double odds = p / (1 - p);
    return (mode + 0.5) * Math.log((mode + 1) / (odds * (n - mode + 1)))
        + (n + 1) * Math.log((n - mode + 1) / (n - k + 1))
        + (k + 0.5) * Math.log(odds * (n - k + 1) / (k + 1))
        + stirlingError(mode)
        + stirlingError(n - mode)
        - stirlingError(k)
        - stirlingError(n - k);
  }

  private static double stirlingError(double k) {
    if (k < STIRLING_ERRORS.length) {
      return STIRLING_ERRORS[(int) k];
    }
    double inverse = 1 / (k + 1);
    double square = inverse * inverse;
    return inverse * (1.0 / 12 - square * (1.0 / 360 - square * (1.0 / 1260)));
  }
}
