package dev.covlda.internal.search;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.layout.ChainOffsets;
import dev.covlda.internal.layout.DesignRows;
import dev.covlda.internal.layout.LinearPredictor;
import dev.covlda.internal.math.Cholesky;
import java.util.Arrays;

/**
 * The gamma regression of a cluster's rates. Without it a search finds other modes than a chain.
 */
final class RateRegression {
  /** The precision of a weak prior on the coefficients. */
  private static final double RIDGE = 0.1;

  private final DesignRows rows;
  private final double dispersion;
  private final ArrayMath math;
  private final LinearPredictor predictor;

  /** The expected curvature over N, which is the same for every cluster at every step. */
  private final Cholesky curvature;

  private final double[] means;
  private final double[] ratios;
  private final double[] step;

  RateRegression(Terrain terrain, ArrayMath math) {
    this.math = math;
    rows = terrain.rows();
    dispersion = terrain.dispersion();
    predictor = new LinearPredictor(new ChainOffsets(1, rows.size()), math);
    means = new double[rows.size()];
    ratios = new double[rows.size()];
    step = new double[rows.terms().size()];
    double[] products = new double[Cholesky.packedLength(step.length)];
    Arrays.fill(means, 1);
    rows.addProducts(means, products, 0, ratios, math);
    Arrays.fill(step, RIDGE / dispersion);
    curvature = new Cholesky(step.length);
    curvature.factor(products, 0, step);
  }

  /** Takes one step of Fisher scoring, no longer than 1. */
  void improve(Cluster cluster) {
    double[] coefficients = cluster.coefficients();
    compare(cluster);
    for (int unit = 0; unit < ratios.length; unit++) {
      ratios[unit] -= 1;
    }
    Arrays.setAll(step, term -> -RIDGE / dispersion * coefficients[term]);
    rows.addTransposed(ratios, step, 0, math);
    curvature.solveLower(step);
    curvature.solveUpper(step);
    double length = Arrays.stream(step).map(Math::abs).sum();
    math.addScaled(1 / Math.max(1, length), step, coefficients, step.length);
  }

  /** Writes q = lambda / (N + lambda) to one column of a table of units. */
  void writeChances(Cluster cluster, float[] table, int column, int stride) {
    predict(cluster);
    for (int unit = 0; unit < means.length; unit++) {
      table[unit * stride + column] = (float) (means[unit] / (dispersion + means[unit]));
    }
  }

  /** Returns the log prior of the log rates and the coefficients, up to a constant. */
  double logDensity(Cluster cluster) {
    compare(cluster);
    math.log(ratios, means, ratios.length);
    double sum = 0;
    for (int unit = 0; unit < ratios.length; unit++) {
      sum += means[unit] - ratios[unit];
    }
    double[] coefficients = cluster.coefficients();
    return dispersion * sum - RIDGE / 2 * math.dot(coefficients, coefficients, step.length);
  }

  private void predict(Cluster cluster) {
    predictor.write(rows, cluster.coefficients(), 0, 0, means);
    math.exp(means, means, means.length);
  }

  private void compare(Cluster cluster) {
    predict(cluster);
    for (int unit = 0; unit < ratios.length; unit++) {
      ratios[unit] = cluster.rates()[unit] / means[unit];
    }
  }
}
