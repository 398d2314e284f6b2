package dev.covlda.internal.math;

import org.apache.commons.numbers.gamma.LogGamma;

/** Binomial draws whose parameters change every time, with no set-up to allocate. */
public final class Binomial {
  /** Transformed rejection is valid from this mean up. */
  private static final double REJECTION_MEAN = 10;

  private static final double[] LOG_FACTORIAL = new double[256];
  private static final double HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  static {
    for (int n = 0; n < LOG_FACTORIAL.length; n++) {
      LOG_FACTORIAL[n] = LogGamma.value(n + 1.0);
    }
  }

  private Binomial() {}

  /** Returns the successes in {@code trials}, for a probability in [0, 1]. */
  public static int draw(RandomStream random, int trials, double probability) {
    boolean flip = probability > 0.5;
    double p = flip ? 1 - probability : probability;
    int successes =
        trials * p < REJECTION_MEAN ? invert(random, trials, p) : reject(random, trials, p);
    return flip ? trials - successes : successes;
  }

  private static int invert(RandomStream random, int trials, double p) {
    double u = random.nextDouble();
    // The chance of none is at least 1 - np, which settles most draws for a negligible cluster.
    if (u < 1 - trials * p) {
      return 0;
    }
    double odds = p / (1 - p);
    double mass = Math.exp(trials * Math.log(1 - p));
    int successes = 0;
    while (u > mass && successes < trials && mass > 0) {
      u -= mass;
      mass *= odds * (trials - successes) / (successes + 1);
      successes++;
    }
    return successes;
  }

  /** Algorithm BTRS of Hörmann (1993), in its notation. */
  private static int reject(RandomStream random, int n, double p) {
    double spq = Math.sqrt(n * p * (1 - p));
    double b = 1.15 + 2.53 * spq;
    double a = -0.0873 + 0.0248 * b + 0.01 * p;
    double c = n * p + 0.5;
    while (true) {
      double u = random.nextDouble() - 0.5;
      double v = random.nextDouble();
      double us = 0.5 - Math.abs(u);
      double real = (2 * a / us + b) * u + c;
      if (us >= 0.07 && v * b <= 0.92 * b - 4.2) {
        return (int) real;
      }
      if (real >= 0 && real < n + 1.0) {
        int k = (int) real;
        int m = (int) ((n + 1.0) * p);
        double height = v * (2.83 + 5.1 / b) * spq / (a / (us * us) + b);
        double logRatio =
            logFactorial(m)
                + logFactorial(n - m)
                - logFactorial(k)
                - logFactorial(n - k)
                + (k - m) * Math.log(p / (1 - p));
        if (Math.log(height) <= logRatio) {
          return k;
        }
      }
    }
  }

  /** Returns log n!, from a table or Stirling's series. */
  public static double logFactorial(int n) {
    if (n < LOG_FACTORIAL.length) {
      return LOG_FACTORIAL[n];
    }
    double inverse = 1.0 / n;
    return (n + 0.5) * Math.log(n)
        - n
        + HALF_LOG_TWO_PI
        + inverse * (1.0 / 12 - inverse * inverse / 360);
  }
}
