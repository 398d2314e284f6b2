package dev.covlda.internal.hamiltonian;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.math.RandomStream;

/**
 * Positions and momenta for variables x with a density like x^(shape + m - 1) exp(-rate x), where m
 * is the tokens that x explains.
 *
 * <p>The coordinate u has x = softplus(u)^2 / 4. For large x this is a square root, in which the
 * curvature is near 1 whatever the count; for small x it is a logarithm, which removes the spike at
 * zero. So one step size suits every variable, and there is no mass matrix to learn.
 */
final class GammaCoordinates {
  /** The variables, current after {@link #transform}. */
  final double[] value;

  /** Each variable's m, which the caller sets before a {@link #kick}. */
  final double[] explained;

  private final double[] position;
  private final double[] momentum;
  private final double[] root;
  private final double[] slope;

  GammaCoordinates(int size) {
    value = new double[size];
    explained = new double[size];
    position = new double[size];
    momentum = new double[size];
    root = new double[size];
    slope = new double[size];
  }

  /** Takes the positions from {@link #value}, and draws momenta. */
  void launch(RandomStream random) {
    for (int at = 0; at < value.length; at++) {
      double softplus = 2 * Math.sqrt(value[at]);
      // The inverse is log(exp r - 1); the series avoids cancellation.
      position[at] =
          softplus < 1e-4
              ? Math.log(softplus) + softplus * (0.5 + softplus / 24)
              : softplus > 37 ? softplus : Math.log(Math.exp(softplus) - 1);
      momentum[at] = random.normal();
    }
  }

  /** Moves the positions by their momenta for a time, and updates the values. */
  void transform(double time, ArrayMath math) {
    math.addScaled(time, momentum, position, position.length);
    math.softplus(position, root, slope, position.length);
    for (int at = 0; at < value.length; at++) {
      value[at] = 0.25 * root[at] * root[at];
    }
  }

  /** Pushes the momenta by the gradient of the log density for a time. */
  void kick(double time, double shape, double rate) {
    double power = 2 * shape - 1;
    double pull = 0.5 * rate;
    for (int at = 0; at < momentum.length; at++) {
      momentum[at] +=
          time * (1 + slope[at] * ((power + 2 * explained[at]) / root[at] - pull * root[at] - 1));
    }
  }

  /** Returns the log of x^(shape - 1) exp(-x) dx/du less the kinetic energy. Overwrites m. */
  double logDensity(double shape, ArrayMath math) {
    int size = value.length;
    math.log(root, explained, size);
    double sum = 0;
    for (int at = 0; at < size; at++) {
      sum += (2 * shape - 1) * explained[at] + (position[at] - root[at]) - value[at];
    }
    return sum - 0.5 * math.dot(momentum, momentum, size);
  }
}
