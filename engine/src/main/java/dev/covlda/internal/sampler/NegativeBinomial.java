package dev.covlda.internal.sampler;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.math.Cholesky;

/**
 * One thread's regression likelihood for a panel and a cluster. With log odds e = log(lambda / N),
 * a unit gives n e - (N + n) log(1 + exp e); the gamma functions come from a histogram instead.
 */
final class NegativeBinomial {
  private final ArrayMath math;
  private final double[] logOdds = new double[Panel.MAX_ROWS];
  private final double[] onePlusOdds = new double[Panel.MAX_ROWS];
  private final double[] scratch = new double[Panel.MAX_ROWS];
  private final double[] trials = new double[Panel.MAX_ROWS];

  NegativeBinomial(ArrayMath math) {
    this.math = math;
  }

  /** Returns how many numbers {@link Units#newtonSums} gives for each cluster. */
  static int newtonWidth(int terms) {
    return 1 + terms + Cholesky.packedLength(terms);
  }

  double logLikelihood(
      Panel panel, double[] abundance, double[] coefficients, int cluster, double dispersion) {
    int rows = panel.rows();
    int terms = panel.columns.length;
    double logDispersion = Math.log(dispersion);
    double[] offset = panel.offset;
    double[] unitsInRow = panel.unitsInRow;
    for (int row = 0; row < rows; row++) {
      logOdds[row] = offset[row] - logDispersion;
      trials[row] = unitsInRow[row] * dispersion + abundance[row];
    }
    for (int term = 0; term < terms; term++) {
      math.addScaled(coefficients[cluster * terms + term], panel.columns[term], logOdds, rows);
    }
    math.exp(logOdds, onePlusOdds, rows);
    for (int row = 0; row < rows; row++) {
      onePlusOdds[row] += 1;
    }
    math.log(onePlusOdds, scratch, rows);
    if (math.dot(scratch, scratch, rows) >= 0.99 * ArrayMath.EXP_LIMIT * ArrayMath.EXP_LIMIT) {
      // Where exp was clamped, log(1 + exp e) is e itself.
      for (int row = 0; row < rows; row++) {
        scratch[row] = Math.max(scratch[row], logOdds[row]);
      }
    }
    return math.dot(abundance, logOdds, rows) - math.dot(trials, scratch, rows);
  }

  void addNewtonSums(
      Panel panel,
      double[] abundance,
      double[] coefficients,
      int cluster,
      double dispersion,
      double[] sums) {
    sums[0] += logLikelihood(panel, abundance, coefficients, cluster, dispersion);
    int rows = panel.rows();
    int terms = panel.columns.length;
    double[] residual = logOdds;
    double[] curvature = onePlusOdds;
    for (int row = 0; row < rows; row++) {
      double failure = 1 / onePlusOdds[row];
      double expected = trials[row] * (1 - failure);
      residual[row] = abundance[row] - expected;
      curvature[row] = expected * failure;
    }
    int at = 1 + terms;
    for (int term = 0; term < terms; term++) {
      double[] column = panel.columns[term];
      sums[1 + term] += math.dot(residual, column, rows);
      for (int row = 0; row < rows; row++) {
        scratch[row] = curvature[row] * column[row];
      }
      for (int other = 0; other <= term; other++) {
        sums[at++] += math.dot(scratch, panel.columns[other], rows);
      }
    }
  }
}
