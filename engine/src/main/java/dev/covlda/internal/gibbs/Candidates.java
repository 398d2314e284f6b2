package dev.covlda.internal.gibbs;

import dev.covlda.internal.math.LockstepSlice;
import dev.covlda.internal.state.NegativeBinomial;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Response;
import dev.covlda.internal.state.UnitSum;
import dev.covlda.internal.state.Units;

/** Points at which a slice move wants the regression's log-likelihood, each for all clusters. */
final class Candidates {
  final double[][] coefficients;
  final double[][] dispersion;

  /** The clusters that are still searching. */
  final boolean[] active;

  /** The answers, as [candidate][cluster]. */
  final double[][] logLikelihood;

  private final double[] sums;

  private record Range(
      double[][] coefficients, double[][] dispersion, boolean[] active, int from, int width)
      implements UnitSum {
    @Override
    public void add(NegativeBinomial rows, int part, double[] sums) {
      for (int at = 0; active[part] && at < width; at++) {
        sums[at] += rows.logLikelihood(coefficients[from + at], part, dispersion[from + at][part]);
      }
    }
  }

  Candidates(Regression regression) {
    coefficients = new double[LockstepSlice.TRIES][regression.coefficients.length];
    dispersion = new double[LockstepSlice.TRIES][regression.parts];
    active = new boolean[regression.parts];
    logLikelihood = new double[LockstepSlice.TRIES][regression.parts];
    sums = new double[LockstepSlice.TRIES * regression.parts];
  }

  /** Writes the answers of the candidates in a range, for each active cluster. */
  void evaluate(Units units, Response response, int from, int to) {
    int width = to - from;
    units.sum(response, new Range(coefficients, dispersion, active, from, width), sums);
    for (int at = 0; at < width * active.length; at++) {
      logLikelihood[from + at % width][at / width] = sums[at];
    }
  }
}
