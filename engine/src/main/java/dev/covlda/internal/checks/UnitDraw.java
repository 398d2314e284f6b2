package dev.covlda.internal.checks;

import dev.covlda.Counts;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.simulate.CountDraws;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A draw of one unit's hidden rates, given its counts and an iteration's parameters.
 *
 * <p>If the data came from the model, a draw from the posterior is also a draw from the prior
 * (Johnson 2007). The rates over their means are then independent gamma variates, whatever the
 * covariates are, and the cells are Poisson given the rates. The checks look for the contrary.
 */
final class UnitDraw {
  /** Gibbs steps from a start that is close to the posterior, but not drawn from it. */
  private static final int STEPS = 4;

  /** Tokens of a cell beyond these are drawn together, from a Poisson approximation. */
  private static final int ONE_BY_ONE = 32;

  private final Counts counts;
  private final FittedDraw model;
  private final UniformRandomProvider random;
  private final boolean clumped;
  private final boolean separate;
  private final int clusters;
  private final double[] means;
  private final double[] held;
  private final double[] rates;
  private final double[] residuals;
  private final double[] weights;

  UnitDraw(FitResult fit, FittedDraw model, UniformRandomProvider random) {
    this.model = model;
    this.random = random;
    counts = fit.counts();
    clumped = model.clumped();
    separate = FittedDraw.separateTotals(fit);
    clusters = fit.clusters();
    means = new double[clusters];
    held = new double[clusters];
    rates = new double[clusters];
    weights = new double[clusters];
    residuals = new double[residuals(fit)];
  }

  /** Returns how many residuals a unit has: one for each cluster, and one for a separate total. */
  static int residuals(FitResult fit) {
    return fit.clusters() + (FittedDraw.separateTotals(fit) ? 1 : 0);
  }

  /** Draws a unit, which the other methods then describe. */
  void draw(int unit) {
    Arrays.setAll(means, cluster -> model.rate(unit, cluster));
    Arrays.setAll(held, cluster -> model.count(unit, cluster));
    drawRates(unit);
    for (int step = 0; step < (model.hasCounts() ? 0 : STEPS); step++) {
      Arrays.fill(held, 0);
      for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
        allocate(counts.category(cell), counts.count(cell));
      }
      drawRates(unit);
    }
  }

  /** Returns a rate over its mean. */
  double residual(int index) {
    return residuals[index];
  }

  /** Returns the unit's total, in clumps if the model has them. */
  double total() {
    return sum(held);
  }

  /** Returns the expected total, where that is the sum of the clusters. */
  double expectedTotal() {
    return sum(means);
  }

  /** Draws such a total anew, from the covariates alone. */
  double replicateTotal() {
    double rate = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      rate += CountDraws.rate(random, means[cluster], model.dispersion(cluster));
    }
    return CountDraws.count(random, rate);
  }

  /** Returns the sum of all cells' means. */
  double rateSum() {
    return sum(rates);
  }

  /** Returns a cell's expected tokens or clumps, given the rates. */
  double cellMean(int category) {
    for (int cluster = 0; cluster < clusters; cluster++) {
      weights[cluster] = rates[cluster] * model.composition(cluster, category);
    }
    return Math.max(1e-200, sum(weights));
  }

  private void drawRates(int unit) {
    if (separate) {
      drawWithTotalApart(unit);
      return;
    }
    drawGivenExposure(1);
    Arrays.setAll(residuals, cluster -> rates[cluster] / means[cluster]);
  }

  private void drawGivenExposure(double exposure) {
    for (int cluster = 0; cluster < clusters; cluster++) {
      double size = model.dispersion(cluster);
      rates[cluster] = gamma(size + held[cluster], size / means[cluster] + exposure);
    }
  }

  /** The counts tell only the rates' proportions, so their common scale comes from the prior. */
  private void drawWithTotalApart(int unit) {
    double total = total();
    drawGivenExposure(total / expectedTotal());
    for (int step = 0; step < STEPS; step++) {
      drawScale();
      drawGivenExposure(total > 0 ? gamma(total, sum(rates)) : 0);
    }
    drawScale();
    for (int cluster = 0; cluster < clusters; cluster++) {
      residuals[cluster] = rates[cluster] / means[cluster];
    }
    double mean = model.totalRate(unit);
    residuals[clusters] = totalFactor(total, mean);
    scale(mean * residuals[clusters] / sum(rates));
  }

  /** A total's factor is one gamma variate over another. Gibbs steps draw the two in turn. */
  private double totalFactor(double total, double mean) {
    double size = model.totalDispersion();
    double factor = (total + 1) / (mean + 1);
    for (int step = 0; step < STEPS; step++) {
      double divisor = gamma(2 * size + 1, 1 + factor);
      factor = gamma(size + total, divisor + mean);
    }
    return factor;
  }

  private void drawScale() {
    double shape = 0;
    double rate = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      shape += model.dispersion(cluster);
      rate += model.dispersion(cluster) * rates[cluster] / means[cluster];
    }
    scale(gamma(shape, rate));
  }

  private void scale(double factor) {
    Arrays.setAll(rates, cluster -> rates[cluster] * factor);
  }

  private void allocate(int category, int tokens) {
    double mean = cellMean(category);
    int count = clumped ? clumps(tokens, mean / model.clumping(category)) : tokens;
    if (count <= ONE_BY_ONE) {
      for (int each = 0; each < count; each++) {
        held[pick(mean * random.nextDouble())]++;
      }
      return;
    }
    int likeliest = 0;
    for (int cluster = 1; cluster < clusters; cluster++) {
      likeliest = weights[cluster] > weights[likeliest] ? cluster : likeliest;
    }
    double left = count;
    for (int cluster = 0; cluster < clusters; cluster++) {
      if (cluster != likeliest) {
        double taken = Math.min(left, CountDraws.count(random, count * weights[cluster] / mean));
        held[cluster] += taken;
        left -= taken;
      }
    }
    held[likeliest] += left;
  }

  private int pick(double target) {
    int cluster = 0;
    double passed = weights[0];
    while (passed < target && cluster + 1 < clusters) {
      passed += weights[++cluster];
    }
    return cluster;
  }

  /** Token i, counted from 0, begins a new clump with probability size / (size + i). */
  private int clumps(int tokens, double size) {
    int single = Math.min(tokens, ONE_BY_ONE);
    int clumps = 1;
    for (int token = 1; token < single; token++) {
      clumps += random.nextDouble() * (size + token) < size ? 1 : 0;
    }
    if (tokens == single) {
      return clumps;
    }
    double more = size * StrictMath.log1p((tokens - single) / (size + single - 0.5));
    return clumps + (int) Math.min(tokens - single, CountDraws.count(random, more));
  }

  private double gamma(double shape, double rate) {
    return Math.max(1e-100, CountDraws.rate(random, shape / rate, shape));
  }

  private static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }
}
