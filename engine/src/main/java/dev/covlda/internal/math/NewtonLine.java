package dev.covlda.internal.math;

/**
 * A normal proposal for one number, centred on a Newton step. Everything is in standard deviations
 * of the proposal, which are one over the root of the curvature.
 */
public final class NewtonLine {
  /** A full step from a flat tail would overshoot, and never be accepted. */
  private static final double LONGEST_STEP = 2;

  private NewtonLine() {}

  /** Returns the proposal's mean. */
  public static double drift(double gradient, double root) {
    double step = gradient / root;
    return 0.5 * (Math.abs(step + LONGEST_STEP) - Math.abs(step - LONGEST_STEP));
  }
}
