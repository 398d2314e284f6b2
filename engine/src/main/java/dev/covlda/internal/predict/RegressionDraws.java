package dev.covlda.internal.predict;

import dev.covlda.Design;
import dev.covlda.internal.layout.LinearPredictor;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.ThinnedDraws;

/** Some draws of the coefficients and dispersions, pooled over chains and held in memory. */
public record RegressionDraws(DrawLayout layout, double[][] rows) {
  /** Far past any real abundance, yet a product of two such rates is a normal double. */
  private static final double LARGEST_LOG_RATE = 300;

  /** Reads evenly spaced draws, about as many as the limit. */
  public static RegressionDraws of(Draws all, int limit) {
    Draws draws = ThinnedDraws.atMost(all, limit);
    double[][] rows = new double[draws.chains() * draws.length()][draws.layout().columns()];
    for (int row = 0; row < rows.length; row++) {
      draws.read(row / draws.length(), row % draws.length(), rows[row]);
    }
    return new RegressionDraws(draws.layout(), rows);
  }

  public int size() {
    return rows.length;
  }

  double coefficient(int draw, int cluster, int term) {
    return rows[draw][layout.coefficient(cluster, term)];
  }

  public double dispersion(int draw, int cluster) {
    return rows[draw][layout.dispersion(cluster)];
  }

  /** Returns lambda, a cluster's expected abundance in a unit. */
  public double rate(int draw, int cluster, Design design, int unit) {
    return boundedExp(LinearPredictor.at(design, unit, rows[draw], layout.coefficient(cluster, 0)));
  }

  static double boundedExp(double logRate) {
    return Math.exp(Math.max(-LARGEST_LOG_RATE, Math.min(LARGEST_LOG_RATE, logRate)));
  }
}
