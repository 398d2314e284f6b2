package dev.covlda.internal.random;

import dev.covlda.internal.layout.NeighbourGraph;
import dev.covlda.internal.layout.TermLayout;
import dev.covlda.internal.math.HalfNormalScale;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Stage;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/** A field for each part, with one range for all: a single field says little of its range. */
final class FieldEffects extends TermEffects {
  // The range's prior is log-normal, in units of the positions' extent.
  private static final double USUAL_RANGE = 0.2;
  private static final double RANGE_LOG_SD = 1.25;

  private static final double TRAJECTORY_ACCEPTANCE = 0.8;
  private static final double RANGE_ACCEPTANCE = 0.4;
  private static final double TUNING_GAIN = 0.1;

  private static final int KEEPING_FIELDS = 0;
  private static final int KEEPING_NOISE = 1;

  private final double[] range = {USUAL_RANGE};
  private final double[] rangeSteps = {0.2, 0.2};
  private final double[] stepSizes;
  private final double[] gains;
  private final double[][] changes;
  private final FieldFactor.Solver[] solvers;
  private FieldFactor factor;
  private FieldFactor proposed;

  FieldEffects(TermLayout term, NeighbourGraph graph, Regression regression, ChainState state) {
    super(term, regression, state.scaling);
    stepSizes = new double[regression.parts];
    Arrays.fill(stepSizes, Math.pow(term.levels, -0.25));
    gains = new double[regression.parts];
    changes = new double[regression.parts][term.levels];
    solvers = new FieldFactor.Solver[state.pool.workers()];
    Arrays.setAll(
        solvers, worker -> new FieldFactor.Solver(graph, state.spec.kernels().arrayMath()));
    factor = new FieldFactor(graph);
    proposed = new FieldFactor(graph);
  }

  /** Returns it in the units of the coordinates. */
  double range() {
    return range[0] * factor.graph.extent;
  }

  @Override
  void whiten(double[] correlated, double[] out) {
    factor.whiten(correlated, out);
  }

  @Override
  void listWhitening(EntrySink sink) {
    int width = factor.graph.width;
    for (int rank = 0; rank < term.levels; rank++) {
      double scale = 1 / factor.sd[rank];
      sink.take(rank, rank, scale);
      for (int at = rank * width; at < (rank + 1) * width; at++) {
        sink.take(rank, factor.graph.neighbours[at], -scale * factor.slopes[at]);
      }
    }
  }

  @Override
  void colour(double[] independent) {
    factor.colour(independent);
  }

  @Override
  void moveLevels(int part, Stage stage, Workspace work) {
    double chance =
        work.trajectory.propose(term, factor, values[part], sd[part], stepSizes[part], work);
    if (work.random.nextDouble() < chance) {
      work.math.addScaled(1, work.change, values[part], term.levels);
      work.likelihood.commit(term, 1, work.change);
    }
    if (stage.tunes()) {
      stepSizes[part] = tuned(stepSizes[part], chance - TRAJECTORY_ACCEPTANCE);
    }
  }

  private static double tuned(double step, double excess) {
    return Math.max(1e-3, Math.min(1.5, step * Math.exp(TUNING_GAIN * excess)));
  }

  /**
   * A field pins its variance over its range, and little else of either, so the first step moves
   * the sds along. The second keeps the whitened fields, and so changes that ratio.
   */
  @Override
  void moveShared(long key, Stage stage, Parts parts, IntConsumer settle) {
    for (int kind : new int[] {KEEPING_FIELDS, KEEPING_NOISE}) {
      Workspace main = parts.serial(Streams.child(key, kind));
      double step = rangeSteps[kind] * main.random.normal();
      double level = -main.random.unitExponential();
      double next = range[0] * Math.exp(step);
      double stretch = kind == KEEPING_FIELDS ? Math.exp(step / 2) : 1;
      proposed.set(next, parts.pool, solvers);
      parts.each(
          key,
          (part, work) ->
              gains[part] =
                  kind == KEEPING_FIELDS
                      ? gainOfPrior(part, stretch, work)
                      : gainOfLikelihood(part, work));
      boolean accepted =
          Arrays.stream(gains).sum() + rangePrior(next) - rangePrior(range[0]) > level;
      if (accepted) {
        range[0] = next;
        FieldFactor old = factor;
        factor = proposed;
        proposed = old;
        correlationChanged(main.math);
        Arrays.setAll(sd, part -> sd[part] * stretch);
      }
      if (accepted && kind == KEEPING_NOISE) {
        parts.each(
            key,
            (part, work) -> {
              work.math.addScaled(1, changes[part], values[part], term.levels);
              settle.accept(part);
            });
      }
      if (stage.tunes()) {
        rangeSteps[kind] = tuned(rangeSteps[kind], (accepted ? 1 : 0) - RANGE_ACCEPTANCE);
      }
    }
  }

  private double gainOfPrior(int part, double stretch, Workspace work) {
    double before =
        factor.logDeterminant()
            + HalfNormalScale.logDensity(sd[part], term.levels, squares(part, work));
    proposed.whiten(values[part], work.noise);
    double squares = work.math.dot(work.noise, work.noise, term.levels);
    return proposed.logDeterminant()
        + HalfNormalScale.logDensity(sd[part] * stretch, term.levels, squares)
        - before;
  }

  private double gainOfLikelihood(int part, Workspace work) {
    double[] change = changes[part];
    factor.whiten(values[part], change);
    proposed.colour(change);
    work.math.addScaled(-1, values[part], change, term.levels);
    work.likelihood.turnTo(part);
    work.likelihood.aim(term, change);
    return work.likelihood.along(1) - work.likelihood.along(0);
  }

  private static double rangePrior(double range) {
    double deviation = Math.log(range / USUAL_RANGE) / RANGE_LOG_SD;
    return -deviation * deviation / 2;
  }

  @Override
  double sharedLogDensity() {
    return sd.length * factor.logDeterminant() + rangePrior(range[0]);
  }

  @Override
  List<double[]> saved() {
    List<double[]> arrays = super.saved();
    arrays.addAll(List.of(range, rangeSteps, stepSizes));
    return arrays;
  }

  @Override
  void restore(Parts parts) {
    factor.set(range[0], parts.pool, solvers);
    super.restore(parts);
  }
}
