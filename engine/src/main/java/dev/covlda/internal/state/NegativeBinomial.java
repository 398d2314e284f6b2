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
  /**
   * For each level, {@link #addLevelSums} gives the log-likelihood, its slope and its curvature.
   */
  public static final int SUMS_PER_LEVEL = 3;

  private final LinearPredictor predictor;
  private final ArrayMath math;
  private final double[] logOdds = new double[RowBatch.MAX_ROWS];
  private final double[] onePlusOdds = new double[RowBatch.MAX_ROWS];
  private final double[] logs = new double[RowBatch.MAX_ROWS];
  private final double[] trials = new double[RowBatch.MAX_ROWS];
  private final double[] residual = new double[RowBatch.MAX_ROWS];
  private final double[] curvature = new double[RowBatch.MAX_ROWS];
  private RowBatch batch;
  private double[] abundance = {};

  public NegativeBinomial(LinearPredictor predictor, RowBatch first) {
    this.predictor = predictor;
    math = predictor.math();
    batch = first;
  }

  /** Turns to some rows, and one cluster's abundance summed over the units of each. */
  public NegativeBinomial on(RowBatch batch, double[] abundance) {
    this.batch = batch;
    this.abundance = abundance;
    return this;
  }

  /** Returns how many numbers {@link #addNewtonSums} gives. */
  public static int newtonWidth(int terms) {
    return 1 + terms + Cholesky.packedLength(terms);
  }

  public double logLikelihood(double[] coefficients, int cluster, double dispersion) {
    evaluate(coefficients, cluster, dispersion);
    return math.dot(abundance, logOdds, batch.rows()) - math.dot(trials, logs, batch.rows());
  }

  private void evaluate(double[] coefficients, int cluster, double dispersion) {
    int rows = batch.rows();
    predictor.write(batch.design(), coefficients, cluster, -Math.log(dispersion), logOdds);
    System.arraycopy(abundance, 0, trials, 0, rows);
    math.addScaled(dispersion, batch.unitsInRow(), trials, rows);
    // What lies past the rows is never read.
    int whole = ArrayMath.wholeVectors(rows);
    math.exp(logOdds, onePlusOdds, whole);
    for (int row = 0; row < whole; row++) {
      onePlusOdds[row] += 1;
    }
    math.log(onePlusOdds, logs, whole);
    if (math.dot(logs, logs, rows) >= 0.99 * ArrayMath.EXP_LIMIT * ArrayMath.EXP_LIMIT) {
      // Where exp was clamped, log(1 + exp e) is e itself.
      for (int row = 0; row < rows; row++) {
        logs[row] = Math.max(logs[row], logOdds[row]);
      }
    }
  }

  private void differentiate() {
    int rows = batch.rows();
    double[] tokens = abundance;
    for (int row = 0; row < rows; row++) {
      curvature[row] = 1 / onePlusOdds[row];
    }
    for (int row = 0; row < rows; row++) {
      double expected = trials[row] * (1 - curvature[row]);
      residual[row] = tokens[row] - expected;
      curvature[row] *= expected;
    }
  }

  /**
   * Adds the log-likelihood, its gradient in beta, and the packed lower triangle of minus its
   * Hessian.
   */
  public void addNewtonSums(double[] coefficients, int cluster, double dispersion, double[] sums) {
    sums[0] += logLikelihood(coefficients, cluster, dispersion);
    differentiate();
    DesignRows design = batch.design();
    design.addTransposed(residual, sums, 1, math);
    design.addProducts(curvature, sums, 1 + design.terms().size(), logs, math);
  }

  /**
   * Adds the sums of each level of a factor, with derivatives along its uncentred column. Rows that
   * have no level add their log-likelihood to the first.
   */
  public void addLevelSums(
      int factor, double[] coefficients, int cluster, double dispersion, double[] sums) {
    evaluate(coefficients, cluster, dispersion);
    differentiate();
    int rows = batch.rows();
    double[] tokens = abundance;
    double[] value = batch.design().levelValues()[factor];
    for (int row = 0; row < rows; row++) {
      logs[row] = tokens[row] * logOdds[row] - trials[row] * logs[row];
    }
    for (int row = 0; row < rows; row++) {
      residual[row] *= value[row];
      curvature[row] *= value[row] * value[row];
    }
    int[] term = batch.design().levelTerms()[factor];
    int first = batch.design().terms().factors().get(factor).first();
    for (int row = 0; row < rows; row++) {
      int at = SUMS_PER_LEVEL * (term[row] - first);
      sums[at] += logs[row];
      sums[at + 1] += residual[row];
      sums[at + 2] += curvature[row];
    }
  }
}
