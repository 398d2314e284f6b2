package dev.covlda.internal.random;

import dev.covlda.internal.layout.TermLayout;
import java.util.Arrays;

/**
 * One thread's Hamiltonian move of a whole field in one part.
 *
 * <p>The metric is a normal approximation to the posterior with the prior's own graph. Working from
 * the last position back, each passes what its data say on to its neighbours, and then follows them
 * by only a share of its prior regression. Broad and fine features so move at about one speed, and
 * a step costs two passes over the graph. The metric rests on the counts, never on the field.
 */
final class FieldTrajectory {
  private static final int MOST_STEPS = 10;

  private final double[] priorPrecision;
  private final double[] following;
  private final double[] sd;
  private final double[] momentum;
  private final double[] velocity;

  /** Each position less its mean given its neighbours. */
  private final double[] innovation;

  FieldTrajectory(int size) {
    priorPrecision = new double[size];
    following = new double[size];
    sd = new double[size];
    momentum = new double[size];
    velocity = new double[size];
    innovation = new double[size];
  }

  /** Leaves a proposal in {@code work.change}, and returns its chance of acceptance. */
  double propose(
      TermLayout term,
      FieldFactor factor,
      double[] field,
      double scale,
      double stepSize,
      Workspace work) {
    int size = term.levels;
    work.likelihood.usualCurvature(term, sd);
    setMetric(factor, scale, size);
    for (int rank = 0; rank < size; rank++) {
      innovation[rank] = field[rank] - factor.mean(rank, field);
      momentum[rank] = work.random.normal();
    }
    Arrays.fill(work.change, 0, size, 0);
    // A quarter of a swing leaves a normal variable independent of where it began.
    int steps = (int) Math.min(MOST_STEPS, Math.ceil(Math.PI / 2 / stepSize));
    double time = stepSize * (0.7 + 0.6 * work.random.nextDouble());
    work.likelihood.byLevel(term, 0, work.change, work.here);
    double before = logDensity(work.here.value(), size);
    for (int step = 0; step < steps; step++) {
      kick(factor, work.here.gradient(), step == 0 ? time / 2 : time, size);
      drift(factor, time, work.change, size);
      work.likelihood.byLevel(term, 1, work.change, work.here);
    }
    kick(factor, work.here.gradient(), time / 2, size);
    double gain = logDensity(work.here.value(), size) - before;
    return Double.isFinite(gain) ? Math.exp(Math.min(0, gain)) : 0;
  }

  /** Turns the data's curvature, which {@link #sd} holds, into the metric. */
  private void setMetric(FieldFactor factor, double scale, int size) {
    int width = factor.graph.width;
    for (int rank = size - 1; rank >= 0; rank--) {
      double data = sd[rank];
      priorPrecision[rank] = 1 / (scale * scale * factor.sd[rank] * factor.sd[rank]);
      double variance = 1 / (priorPrecision[rank] + data);
      following[rank] = priorPrecision[rank] * variance;
      sd[rank] = Math.sqrt(variance);
      double sum = 0;
      double absolute = Double.MIN_NORMAL;
      for (int at = rank * width; at < (rank + 1) * width; at++) {
        sum += factor.slopes[at];
        absolute += Math.abs(factor.slopes[at]);
      }
      // This share is exact where the neighbours move together.
      double passed = data * following[rank] * sum * sum / absolute;
      for (int at = rank * width; at < (rank + 1) * width; at++) {
        sd[factor.graph.neighbours[at]] += passed * Math.abs(factor.slopes[at]);
      }
    }
  }

  private void drift(FieldFactor factor, double time, double[] change, int size) {
    for (int rank = 0; rank < size; rank++) {
      double mean = factor.mean(rank, velocity);
      velocity[rank] = following[rank] * mean + sd[rank] * momentum[rank];
      change[rank] += time * velocity[rank];
      innovation[rank] += time * (velocity[rank] - mean);
    }
  }

  /** The transpose of the drift, applied to the gradient, which it overwrites. */
  private void kick(FieldFactor factor, double[] gradient, double time, int size) {
    int width = factor.graph.width;
    for (int rank = size - 1; rank >= 0; rank--) {
      double pull = priorPrecision[rank] * innovation[rank];
      double force = gradient[rank] - pull;
      momentum[rank] += time * sd[rank] * force;
      double passed = pull + following[rank] * force;
      for (int at = rank * width; at < (rank + 1) * width; at++) {
        gradient[factor.graph.neighbours[at]] += factor.slopes[at] * passed;
      }
    }
  }

  /**
   * Returns minus the energy. It also clears the velocity, which a wild path may leave infinite.
   */
  private double logDensity(double[] logLikelihood, int size) {
    double sum = 0;
    for (int rank = 0; rank < size; rank++) {
      sum +=
          logLikelihood[rank]
              - (priorPrecision[rank] * innovation[rank] * innovation[rank]
                      + momentum[rank] * momentum[rank])
                  / 2;
    }
    velocity[0] = 0;
    return sum;
  }
}
