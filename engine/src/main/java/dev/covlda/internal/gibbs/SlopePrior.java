package dev.covlda.internal.gibbs;

import dev.covlda.internal.math.HalfNormalScale;
import dev.covlda.internal.math.LockstepSlice;
import dev.covlda.internal.settings.PriorVariances;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Response;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.store.Section;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The learnt sd of a regression's slopes. It is drawn given the slopes, which suffices where the
 * data pin them, and then together with them, which frees it where the prior does (Yu and Meng
 * 2011).
 */
final class SlopePrior {
  private final ChainState state;
  private final Response response;
  private final Regression regression;
  private final Candidates candidates;
  private final int[] learnt;
  private final LockstepSlice centred = new LockstepSlice(1, 1);
  private final LockstepSlice together = new LockstepSlice(1, 1);

  private SlopePrior(ChainState state, Response response, Candidates candidates, int[] learnt) {
    this.state = state;
    this.response = response;
    this.candidates = candidates;
    this.learnt = learnt;
    regression = state.parameters.of(response);
  }

  static @Nullable SlopePrior ifLearnt(ChainState state, Response response, Candidates candidates) {
    PriorVariances prior = state.spec.settings().get(Settings.PRIOR_VARIANCE);
    List<String> terms = state.spec.termNames();
    int[] learnt =
        IntStream.range(0, terms.size()).filter(term -> prior.learns(terms.get(term))).toArray();
    return learnt.length == 0 ? null : new SlopePrior(state, response, candidates, learnt);
  }

  double sd() {
    return Math.sqrt(regression.variances[learnt[0]]);
  }

  private void set(double sd) {
    for (int term : learnt) {
      regression.variances[term] = sd * sd;
    }
  }

  /** Keeps each part's log-likelihood current. */
  void update(Stage stage, double[] logLikelihood) {
    double squares = 0;
    for (int part = 0; part < regression.parts; part++) {
      for (int term : learnt) {
        squares += Math.pow(regression.coefficients[part * regression.terms + term], 2);
      }
    }
    set(
        HalfNormalScale.draw(
            sd(), regression.parts * learnt.length, squares, centred, state.random));
    together.sample(
        state.random,
        state.units.candidatesPerRound(),
        (steps, from, to, active, gain) -> gains(steps, from, to, gain, logLikelihood));
    int chosen = together.chosen(0);
    if (chosen >= 0) {
      set(sd() * Math.exp(together.step(0)));
      System.arraycopy(
          candidates.coefficients[chosen],
          0,
          regression.coefficients,
          0,
          regression.coefficients.length);
      System.arraycopy(candidates.logLikelihood[chosen], 0, logLikelihood, 0, regression.parts);
    }
    if (stage.tunes()) {
      together.tune();
    }
  }

  private void gains(double[][] steps, int from, int to, double[][] gain, double[] logLikelihood) {
    Arrays.fill(candidates.active, true);
    for (int candidate = from; candidate < to; candidate++) {
      double[] point = candidates.coefficients[candidate];
      System.arraycopy(regression.coefficients, 0, point, 0, point.length);
      System.arraycopy(
          regression.dispersion, 0, candidates.dispersion[candidate], 0, regression.parts);
      double factor = Math.exp(steps[candidate][0]);
      for (int first = 0; first < point.length; first += regression.terms) {
        for (int term : learnt) {
          point[first + term] *= factor;
        }
      }
      gain[candidate][0] = HalfNormalScale.logPrior(sd() * factor) - HalfNormalScale.logPrior(sd());
    }
    candidates.evaluate(state.units, response, from, to);
    for (int candidate = from; candidate < to; candidate++) {
      for (int part = 0; part < regression.parts; part++) {
        gain[candidate][0] += candidates.logLikelihood[candidate][part] - logLikelihood[part];
      }
    }
  }

  /** Returns what the slopes' own prior leaves out. */
  double logDensity() {
    return HalfNormalScale.logDensity(sd(), regression.parts * learnt.length, 0);
  }

  Section section() {
    return Section.ofArrays(response.name("slope-prior"), regression.variances, together.width);
  }
}
