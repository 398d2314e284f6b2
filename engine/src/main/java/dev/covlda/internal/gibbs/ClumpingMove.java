package dev.covlda.internal.gibbs;

import dev.covlda.Clumps;
import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.math.HalfNormalScale;
import dev.covlda.internal.math.LockstepSlice;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.ExtendedVariables;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Draw;
import dev.covlda.internal.state.Move;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.Tally;
import dev.covlda.internal.store.Section;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Draws c given the clumps. W tokens in C clumps have the likelihood p^W / c^C, with p = 1 -
 * exp(-c). Log c is normal over the categories, with a learnt mean and sd, or is the same for all.
 */
public final class ClumpingMove implements Move {
  /** The prior sd of the mean of log c, whose prior mean is 0. */
  private static final double MEAN_SD = 1.5;

  /** Below this, 1 - exp(-c) loses digits that a large W would multiply. */
  private static final double SMALL = 1e-3;

  private static final int MEAN = 0;
  private static final int SPREAD = 1;

  private final ChainState state;
  private final boolean shared;
  private final ArrayMath math;
  private final double[] logClumping;
  private final double[] prior = {0, 0.5};
  private final double[] tokens;
  private final double[] clumps;
  private final double[] here;
  private final double[] point;
  private final double[] values;
  private final double[] scratch;
  private final int[] chosen;
  private final LockstepSlice each;
  private final LockstepSlice shift = new LockstepSlice(1, 1);
  private final LockstepSlice stretch = new LockstepSlice(1, 1);
  private final LockstepSlice spread = new LockstepSlice(1, 1);

  public ClumpingMove(ChainState state) {
    this.state = state;
    shared = state.spec.settings().get(Settings.CLUMPS) == Clumps.SHARED;
    math = state.spec.kernels().arrayMath();
    int size = shared ? 1 : state.spec.categories();
    logClumping = new double[size];
    tokens = new double[size];
    clumps = new double[size];
    here = new double[size];
    point = new double[size];
    values = new double[size];
    scratch = new double[size];
    chosen = new int[size];
    each = new LockstepSlice(size, 1);
  }

  @Override
  public void step(long key, Stage stage) {
    Tally tally = state.tally();
    Arrays.fill(tokens, 0);
    Arrays.fill(clumps, 0);
    for (int category = 0; category < state.spec.categories(); category++) {
      tokens[shared ? 0 : category] += tally.categoryTokens[category];
      clumps[shared ? 0 : category] += tally.observedClumps(category);
    }
    if (stage.scores()) {
      state.logLikelihood += termsOfCategories(tally);
    }
    if (!shared) {
      drawEach(stage);
      drawPrior(stage);
    }
    // Moving the mean with its categories frees it where most of them are rare.
    double before = logLikelihood(0, 1);
    double step =
        shift.sampleOne(
            state.random,
            stage.tunes(),
            by ->
                logLikelihood(by, 1)
                    - before
                    + meanPrior(prior[MEAN] + by)
                    - meanPrior(prior[MEAN]));
    place(step, 1, logClumping);
    prior[MEAN] += step;
    publish();
  }

  /** Returns W log p less log c for each cell, at the c under which the sweep was scored. */
  private double termsOfCategories(Tally tally) {
    double sum = logLikelihood(0, 1) + math.dot(clumps, logClumping, clumps.length);
    for (int category = 0; category < state.spec.categories(); category++) {
      sum -= tally.categoryCells[category] * logClumping[shared ? 0 : category];
    }
    return sum;
  }

  private static double meanPrior(double mean) {
    return -mean * mean / (2 * MEAN_SD * MEAN_SD);
  }

  private void drawEach(Stage stage) {
    logChances(logClumping, here, here.length);
    each.sample(
        state.random, 1, (steps, from, to, active, gain) -> gains(steps[from], active, gain[from]));
    Arrays.setAll(logClumping, category -> logClumping[category] + each.step(category));
    if (stage.tunes()) {
      each.tune();
    }
  }

  private void gains(double[] steps, boolean[] active, double[] gain) {
    int size = 0;
    for (int category = 0; category < active.length; category++) {
      chosen[size] = category;
      point[size] = logClumping[category] + steps[category];
      size += active[category] ? 1 : 0;
    }
    logChances(point, values, size);
    double precision = 1 / (prior[SPREAD] * prior[SPREAD]);
    for (int at = 0; at < size; at++) {
      int category = chosen[at];
      double step = steps[category];
      gain[category] =
          tokens[category] * (values[at] - here[category])
              - step
                  * (clumps[category]
                      + precision * (logClumping[category] - prior[MEAN] + step / 2));
    }
  }

  private void drawPrior(Stage stage) {
    int size = logClumping.length;
    double precision = 1 / (prior[SPREAD] * prior[SPREAD]);
    double variance = 1 / (size * precision + 1 / (MEAN_SD * MEAN_SD));
    prior[MEAN] =
        variance * precision * Arrays.stream(logClumping).sum()
            + Math.sqrt(variance) * state.random.normal();
    // While clusters form the categories have not yet spread, and the sd would collapse.
    if (stage == Stage.SETTLE) {
      return;
    }
    double sd = HalfNormalScale.draw(prior[SPREAD], size, squares(), spread, state.random);
    double before = logLikelihood(0, 1) + HalfNormalScale.logPrior(sd);
    double factor =
        Math.exp(
            stretch.sampleOne(
                state.random,
                stage.tunes(),
                by ->
                    logLikelihood(0, Math.exp(by))
                        + HalfNormalScale.logPrior(sd * Math.exp(by))
                        - before));
    place(0, factor, logClumping);
    prior[SPREAD] = sd * factor;
  }

  private double squares() {
    place(-prior[MEAN], 1, point);
    return math.dot(point, point, point.length);
  }

  /** Writes log c with its mean shifted, and its deviations from the mean stretched. */
  private void place(double by, double factor, double[] out) {
    double mean = prior[MEAN];
    for (int at = 0; at < out.length; at++) {
      out[at] = mean + by + factor * (logClumping[at] - mean);
    }
  }

  private double logLikelihood(double by, double factor) {
    place(by, factor, point);
    logChances(point, values, point.length);
    return math.dot(tokens, values, point.length) - math.dot(clumps, point, point.length);
  }

  /** Writes log p for some log c. */
  private void logChances(double[] logs, double[] out, int size) {
    math.exp(logs, scratch, size);
    for (int at = 0; at < size; at++) {
      out[at] = -scratch[at];
    }
    math.exp(out, out, size);
    for (int at = 0; at < size; at++) {
      double c = scratch[at];
      out[at] = c < SMALL ? c * (1 - c / 2 * (1 - c / 3 * (1 - c / 4))) : 1 - out[at];
    }
    math.log(out, out, size);
  }

  private void publish() {
    double[] clumping = state.parameters.clumping;
    math.exp(logClumping, clumping, logClumping.length);
    Arrays.fill(clumping, logClumping.length, clumping.length, clumping[0]);
  }

  @Override
  public List<Section> sections() {
    return List.of(
        Section.ofArrays(
            "clumping",
            logClumping,
            prior,
            state.parameters.clumping,
            each.width,
            shift.width,
            stretch.width));
  }

  @Override
  public List<DrawVariable> variables() {
    return (shared
            ? Stream.of(ExtendedVariables.CLUMPING)
            : Stream.of(ExtendedVariables.CLUMPING, ExtendedVariables.CLUMPING_SPREAD))
        .map(name -> DrawVariable.small(name, DrawVariable.Kind.PARAMETER))
        .toList();
  }

  @Override
  public void record(Draw draw) {
    draw.set(ExtendedVariables.CLUMPING, Math.exp(prior[MEAN]));
    if (!shared) {
      draw.set(ExtendedVariables.CLUMPING_SPREAD, prior[SPREAD]);
    }
  }

  @Override
  public double logDensity() {
    return logLikelihood(0, 1)
        + meanPrior(prior[MEAN])
        + (shared ? 0 : HalfNormalScale.logDensity(prior[SPREAD], point.length, squares()));
  }
}
