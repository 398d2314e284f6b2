package dev.covlda.internal.math;

import java.util.Arrays;

/**
 * The expected shares E(g[k] / sum of g) of independent gamma variables, each of which may be
 * multiplied by a log-normal one. They are good to about three digits.
 *
 * <p>Let L[k](t) = E exp(-t g[k]), which for a gamma is (1 + t mean / shape)^-shape. As 1 / x is
 * the integral of exp(-t x) over t, share k is the integral of -dL[k] times the other L. The
 * trapezoid rule in log t converges geometrically, and so do both its tails, which are summed in
 * closed form.
 */
public final class GammaShares {
  /** The step in log t. */
  private static final double STEP = 0.9;

  private static final double GROWTH = Math.exp(STEP);

  /** Where t times every scale is below this or above its inverse, a tail is geometric. */
  private static final double TAIL = 0.02;

  private static final double NEGLIGIBLE = 1e-4;

  /** Smaller means are raised to this part of the largest, which bounds the number of steps. */
  private static final double LEAST_RATIO = 1e-60;

  /** Likewise a bound, at which a 95% interval for the multiplier spans 17 powers of ten. */
  private static final double MOST_SD = 10;

  private GammaShares() {}

  /**
   * Writes a share for each entry of {@code out}.
   *
   * @param means those of the gamma variables, which are positive
   * @param variances those of the multipliers' logarithms, whose means are zero
   */
  public static void expected(double[] means, double[] shapes, double[] variances, double[] out) {
    int size = out.length;
    double largest = 0;
    boolean plain = true;
    for (int k = 0; k < size; k++) {
      largest = Math.max(largest, means[k]);
      plain &= variances[k] == 0 && shapes[k] == shapes[0];
    }
    double[] scales = new double[size];
    double reach = 0;
    double end = 0;
    double shapeSum = 0;
    for (int k = 0; k < size; k++) {
      scales[k] = Math.max(LEAST_RATIO, means[k] / largest) / shapes[k];
      double spread = variances[k] == 0 ? 1 : Math.exp(2 * sd(variances[k]));
      reach += scales[k] * (1 + shapes[k]) * spread;
      end = Math.max(end, spread / (TAIL * scales[k]));
      shapeSum += shapes[k];
    }
    double start = TAIL / reach;
    Integrand integrand =
        plain ? new OneShape(scales, shapes[0]) : new Smoothed(scales, shapes, variances, start);
    integrate(integrand, start, end, shapeSum, out);
  }

  private static void integrate(
      Integrand integrand, double start, double end, double shapeSum, double[] out) {
    double[] terms = new double[out.length];
    integrand.next(start, terms);
    for (int k = 0; k < out.length; k++) {
      out[k] = terms[k] * GROWTH / (GROWTH - 1);
    }
    boolean matters = true;
    for (double t = start; matters && t < end; ) {
      t *= GROWTH;
      integrand.next(t, terms);
      matters = false;
      for (int k = 0; k < out.length; k++) {
        out[k] += terms[k];
        matters |= terms[k] > NEGLIGIBLE * out[k];
      }
    }
    double tail = 1 / Math.expm1(STEP * shapeSum);
    double sum = 0;
    for (int k = 0; k < out.length; k++) {
      out[k] += terms[k] * tail;
      sum += out[k];
    }
    for (int k = 0; k < out.length; k++) {
      out[k] /= sum;
    }
  }

  private static double sd(double variance) {
    return Math.min(MOST_SD, Math.sqrt(variance));
  }

  private interface Integrand {
    /** Writes each share's integrand in log t, up to a constant. Each call is one step on. */
    void next(double t, double[] terms);
  }

  /** The usual case, where one power serves all the variables. */
  private record OneShape(double[] scales, double shape) implements Integrand {
    private static final double LARGEST_PRODUCT = 1e150;

    @Override
    public void next(double t, double[] terms) {
      double transform = 1;
      double product = 1;
      for (double scale : scales) {
        product *= 1 + t * scale;
        if (product > LARGEST_PRODUCT) {
          transform *= Math.pow(product, -shape);
          product = 1;
        }
      }
      transform *= Math.pow(product, -shape);
      for (int k = 0; k < terms.length; k++) {
        double x = t * scales[k];
        terms[k] = transform * x / (1 + x);
      }
    }
  }

  private static final class Smoothed implements Integrand {
    private final Window[] windows;

    Smoothed(double[] scales, double[] shapes, double[] variances, double start) {
      windows = new Window[scales.length];
      Arrays.setAll(windows, k -> new Window(start * scales[k], shapes[k], sd(variances[k])));
    }

    @Override
    public void next(double t, double[] terms) {
      double product = 1;
      for (int k = 0; k < terms.length; k++) {
        windows[k].advance();
        double transform = windows[k].mean(windows[k].transforms);
        terms[k] = windows[k].mean(windows[k].slopes) / (transform + Double.MIN_NORMAL);
        product *= transform;
      }
      for (int k = 0; k < terms.length; k++) {
        terms[k] *= product;
      }
    }
  }

  /**
   * One gamma's L and -dL / d log t at the steps around the present one. A log-normal multiplier
   * shifts log t, so it makes each a normal average over those same steps.
   */
  private static final class Window {
    private static final double SDS = 4.5;

    /** A narrower normal, in steps, falls between them; three weights then match its variance. */
    private static final double NARROW = 0.6;

    final double[] transforms;
    final double[] slopes;
    private final double[] weights;
    private final double shape;
    private double ahead;

    Window(double first, double shape, double sd) {
      this.shape = shape;
      weights = weights(sd / STEP);
      transforms = new double[weights.length];
      slopes = new double[weights.length];
      ahead = first * Math.exp(-STEP * (weights.length - 1) / 2);
      for (int filled = 1; filled < weights.length; filled++) {
        advance();
      }
    }

    private static double[] weights(double sd) {
      if (sd < NARROW) {
        return sd == 0 ? new double[] {1} : new double[] {sd * sd / 2, 1 - sd * sd, sd * sd / 2};
      }
      int half = (int) (SDS * sd);
      double[] weights = new double[2 * half + 1];
      for (int at = 0; at <= half; at++) {
        weights[half + at] = Math.exp(-0.5 * at * at / (sd * sd)) / (sd * Math.sqrt(2 * Math.PI));
        weights[half - at] = weights[half + at];
      }
      return weights;
    }

    void advance() {
      int last = weights.length - 1;
      System.arraycopy(transforms, 1, transforms, 0, last);
      System.arraycopy(slopes, 1, slopes, 0, last);
      transforms[last] = Math.pow(1 + ahead, -shape);
      slopes[last] = shape * ahead / (1 + ahead) * transforms[last];
      ahead *= GROWTH;
    }

    double mean(double[] values) {
      double sum = 0;
      for (int at = 0; at < weights.length; at++) {
        sum += weights[at] * values[at];
      }
      return sum;
    }
  }
}
