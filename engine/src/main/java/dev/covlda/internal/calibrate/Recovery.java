package dev.covlda.internal.calibrate;

import dev.covlda.Estimate;
import dev.covlda.internal.math.Assignment;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.simulate.Simulation;

/**
 * How well one fit recovered a simulation's truth, after its clusters are matched to the true ones.
 *
 * @param coverage the share of slopes whose interval holds the true value
 * @param falsePositives the share of the slopes that are truly 0 whose interval excludes it
 * @param relativeSlope the estimates' projection on the true slopes, 1 if unbiased; NaN where all
 *     true slopes are 0
 * @param compositionError the mean total variation distance of a cluster from its true composition
 */
public record Recovery(
    double coverage, double falsePositives, double relativeSlope, double compositionError) {
  /** Compares a fit with the truth. It must have the simulation's terms and number of clusters. */
  public static Recovery of(Simulation truth, FitResult fit, double level) {
    double[][] composition = fit.means().composition();
    int[] match = Assignment.matchCompositions(truth.composition(), composition);
    DrawLayout layout = fit.draws().layout();
    double[][][] draws = fit.draws().columns(0, layout.coefficients());
    double covered = 0;
    double nulls = 0;
    double significantNulls = 0;
    double products = 0;
    double squares = 0;
    double distance = 0;
    for (int cluster = 0; cluster < match.length; cluster++) {
      distance +=
          Assignment.totalVariation(truth.composition()[cluster], composition[match[cluster]]);
      for (int term = 1; term < layout.terms(); term++) {
        Estimate estimate = Estimate.of(draws[layout.coefficient(match[cluster], term)]);
        double slope = truth.coefficient(cluster, term);
        boolean holds = estimate.interval(level).contains(slope);
        covered += holds ? 1 : 0;
        nulls += slope == 0 ? 1 : 0;
        significantNulls += slope == 0 && !holds ? 1 : 0;
        products += estimate.mean() * slope;
        squares += slope * slope;
      }
    }
    int slopes = match.length * (layout.terms() - 1);
    return new Recovery(
        covered / slopes, significantNulls / nulls, products / squares, distance / match.length);
  }
}
