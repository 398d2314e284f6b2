package dev.covlda.internal.state;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.layout.DesignRows;
import dev.covlda.internal.layout.LinearPredictor;
import dev.covlda.internal.layout.RowBatch;
import dev.covlda.internal.math.Cholesky;

/**
 * One thread's regression likelihood for some rows of the design and one cluster. With log odds e =
 * log(lambda / N), a unit gives n e - (N + n) log(1 + exp e); the gamma functions come from a
 * histogram instead.
 */
public final class NegativeBinomial {
  private final LinearPredictor predictor;
  private final ArrayMath math;
  private final double[] logOdds = new double[RowBatch.MAX_ROWS];
  private final double[] onePlusOdds = new double[RowBatch.MAX_ROWS];
  private final double[] scratch = new double[RowBatch.MAX_ROWS];
  private final double[] trials = new double[RowBatch.MAX_ROWS];
  private DesignRows design = new DesignRows(0, new double[0][], new double[0]);
  private double[] unitsInRow = {};
  private double[] abundance = {};

  public NegativeBinomial(LinearPredictor predictor) {
    this.predictor = predictor;
    math = predictor.math();
  }

  /** Turns to some rows, and one cluster's abundance summed over the units of each. */
  public NegativeBinomial on(RowBatch batch, double[] abundance) {
    design = batch.design;
    unitsInRow = batch.unitsInRow;
    this.abundance = abundance;
    return this;
  }

  /** Returns how many numbers {@link #addNewtonSums} gives. */
  public static int newtonWidth(int terms) {
    return 1 + terms + Cholesky.packedLength(terms);
  }

  public double logLikelihood(double[] coefficients, int cluster, double dispersion) {
    int rows = design.size();
    predictor.write(design, coefficients, cluster, -Math.log(dispersion), logOdds);
    double[] units = unitsInRow;
    double[] tokens = abundance;
    for (int row = 0; row < rows; row++) {
      trials[row] = units[row] * dispersion + tokens[row];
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

  /**
   * Adds the log-likelihood, its gradient in beta, and the packed lower triangle of minus its
   * Hessian.
   */
  public void addNewtonSums(double[] coefficients, int cluster, double dispersion, double[] sums) {
    sums[0] += logLikelihood(coefficients, cluster, dispersion);
    int rows = design.size();
    int terms = design.terms();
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
      double[] column = design.columns()[term];
      sums[1 + term] += math.dot(residual, column, rows);
      for (int row = 0; row < rows; row++) {
        scratch[row] = curvature[row] * column[row];
      }
      for (int other = 0; other <= term; other++) {
        sums[at++] += math.dot(scratch, design.columns()[other], rows);
      }
    }
  }
}
