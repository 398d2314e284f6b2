package dev.covlda.internal.random;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.layout.DesignRows;
import dev.covlda.internal.layout.LinearPredictor;
import dev.covlda.internal.layout.TermLayout;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Response;
import java.util.Arrays;

/** One thread's negative binomial likelihood of one part, as a random term's effects change. */
final class LevelLikelihood {
  private static final int SPAN = 512;

  private final DesignRows rows;
  private final int[][] counts;
  private final Regression regression;
  private final LinearPredictor predictor;
  final ArrayMath math;

  /** Log(lambda / N) at the present effects. */
  private final double[] logOdds;

  private final double[] tokens;
  private final double[][] aimed;
  private double dispersion;
  private final double[] changed = new double[SPAN];
  private final double[] softplus = new double[SPAN];
  private final double[] chance = new double[SPAN];
  private final double[] spanTokens = new double[SPAN];

  /** The sums of one evaluation, by level. */
  record ByLevel(double[] value, double[] gradient, double[] curvature) {
    ByLevel(int levels) {
      this(new double[levels], new double[levels], new double[levels]);
    }
  }

  LevelLikelihood(ChainState state, Response response, DesignRows rows) {
    this.rows = rows;
    counts = state.localUnits().counts(response);
    regression = state.parameters.of(response);
    math = state.spec.kernels().arrayMath();
    predictor = new LinearPredictor(state.localUnits().offsets(response), math);
    logOdds = new double[rows.size()];
    tokens = new double[rows.size()];
    aimed = new double[(rows.size() + SPAN - 1) / SPAN][SPAN];
  }

  void turnTo(int part) {
    dispersion = regression.dispersion[part];
    predictor.write(rows, regression.coefficients, part, -Math.log(dispersion), logOdds);
    int[] own = counts[part];
    for (int unit = 0; unit < own.length; unit++) {
      tokens[unit] = own[unit];
    }
  }

  /** Takes {@code factor * change} as added to a term's effects from now on. */
  void commit(TermLayout term, double factor, double[] change) {
    for (int unit = 0; unit < logOdds.length; unit++) {
      logOdds[unit] += factor * term.weights[unit] * change[term.levelOfUnit[unit]];
    }
  }

  /** Looks up each unit's part of a change once, for {@link #along}. */
  void aim(TermLayout term, double[] change) {
    for (int unit = 0; unit < logOdds.length; unit++) {
      aimed[unit / SPAN][unit % SPAN] = term.weights[unit] * change[term.levelOfUnit[unit]];
    }
  }

  /** Returns the log-likelihood with a multiple of the change last aimed at. */
  double along(double factor) {
    double sum = 0;
    for (int from = 0; from < logOdds.length; from += SPAN) {
      int size = Math.min(SPAN, logOdds.length - from);
      System.arraycopy(logOdds, from, changed, 0, size);
      math.addScaled(factor, aimed[from / SPAN], changed, size);
      math.softplus(changed, softplus, chance, size);
      System.arraycopy(tokens, from, spanTokens, 0, size);
      sum += math.dot(spanTokens, changed, size);
      for (int at = 0; at < size; at++) {
        spanTokens[at] += dispersion;
      }
      sum -= math.dot(spanTokens, softplus, size);
    }
    return sum;
  }

  /** Writes each level's log-likelihood and its derivatives, with {@code factor * change} added. */
  void byLevel(TermLayout term, double factor, double[] change, ByLevel out) {
    Arrays.fill(out.value, 0, term.levels, 0);
    Arrays.fill(out.gradient, 0, term.levels, 0);
    Arrays.fill(out.curvature, 0, term.levels, 0);
    for (int from = 0; from < logOdds.length; from += SPAN) {
      int size = evaluate(term, factor, change, from);
      for (int at = 0, unit = from; at < size; at++, unit++) {
        int level = term.levelOfUnit[unit];
        double weight = term.weights[unit];
        double trials = tokens[unit] + dispersion;
        double expected = trials * chance[at];
        out.value[level] += tokens[unit] * changed[at] - trials * softplus[at];
        out.gradient[level] += weight * (tokens[unit] - expected);
        out.curvature[level] += weight * weight * expected * (1 - chance[at]);
      }
    }
  }

  private int evaluate(TermLayout term, double factor, double[] change, int from) {
    int size = Math.min(SPAN, logOdds.length - from);
    for (int at = 0, unit = from; at < size; at++, unit++) {
      changed[at] = logOdds[unit] + factor * term.weights[unit] * change[term.levelOfUnit[unit]];
    }
    math.softplus(changed, softplus, chance, size);
    return size;
  }

  /** Writes a guess at each level's curvature that does not rest on the effects. */
  void usualCurvature(TermLayout term, double[] out) {
    Arrays.fill(out, 0, term.levels, 0);
    for (int unit = 0; unit < tokens.length; unit++) {
      double mean = tokens[unit] + 0.5;
      out[term.levelOfUnit[unit]] += dispersion * mean / (dispersion + mean);
    }
  }
}
