package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.LinearPredictor;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.GammaBatch;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.UnitState;
import java.util.Arrays;

/**
 * One thread's part of the model in which a unit's total T has its own regression, and its tokens
 * are shared out in proportion to the rates g.
 *
 * <p>Given an auxiliary s ~ Gamma(T, rate sum of g), the abundances are Poisson with the rates s g
 * and the density of log s is flat. So log s is one more offset, and every other move stays as it
 * is. It is drawn twice in a sweep: given s g, which moves it far where tokens are many, and given
 * g, which does so where they are few.
 *
 * <p>T is negative binomial with size M and mean mu nu, where 1 / nu ~ Gamma(M + 1, rate M).
 * Without nu its upper tail would be too light for sequencing depths and lengths of documents, and
 * intervals too narrow.
 */
final class SeparateTotals {
  /** The log s of a unit without tokens, whose s is 0: it then says nothing of the clusters. */
  private static final double EMPTY = -100;

  private static final int UNITS = Shard.MAX_BLOCK_UNITS;

  private final UnitState state;
  private final ArrayMath math;
  private final LinearPredictor predictor;
  private final GammaBatch gamma;
  private final int clusters;
  private final double[] logScale;
  private final double[] logMultiplier;
  private final int[] totals;
  private final int[] counts = new int[UNITS];
  private final double[] rateSums = new double[UNITS];
  private final double[] values = new double[UNITS];
  private final double[] variates = new double[UNITS];
  private final double[] totalRates = new double[UNITS];

  SeparateTotals(UnitState state, ArrayMath math) {
    this.state = state;
    this.math = math;
    predictor = new LinearPredictor(state.totalOffsets, math);
    gamma = new GammaBatch(math);
    clusters = state.abundance.length;
    logScale = state.offsets.common();
    logMultiplier = state.totalOffsets.common();
    totals = state.totals[0];
  }

  /** Undoes {@link Parameters#commonShift} in the units' offsets. */
  void absorbShift(Block block, double[] shift) {
    Arrays.fill(values, 0, block.units, 0);
    block.rows.multiply(shift, 0, values, 0, variates, math);
    math.addScaled(-1, variates, values, block.units);
    addToLogScale(block);
  }

  private void addToLogScale(Block block) {
    for (int unit = 0, at = block.firstUnit; unit < block.units; unit++, at++) {
      logScale[at] = totals[at] == 0 ? EMPTY : logScale[at] + values[unit];
    }
  }

  /** Draws s given the drawn s g, whose prior is Gamma(N, rate N / (s lambda)). */
  void redrawScale(Block block, RateSampler rates, Parameters parameters, RandomStream random) {
    int units = block.units;
    Arrays.fill(values, 0, units, Double.MIN_NORMAL);
    double shape = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      shape += parameters.regression.dispersion[cluster];
      for (int unit = 0, at = cluster * units; unit < units; unit++, at++) {
        values[unit] += rates.draws[at] * rates.oddsAgainst[at];
      }
    }
    Arrays.fill(counts, 0, units, 0);
    gamma.draw(random, shape, counts, 0, units, variates);
    logRatio(values, variates, units);
    addToLogScale(block);
  }

  /** Writes to {@link #values}, and overwrites the divisors. */
  private void logRatio(double[] dividends, double[] divisors, int units) {
    math.log(dividends, values, units);
    math.log(divisors, divisors, units);
    math.addScaled(-1, divisors, values, units);
  }

  /**
   * Turns s g into the Poisson rates of the counts: the proportions times a draw of the total's own
   * gamma rate. Writes the block's part of {@link Tally#sums} past the first.
   */
  void shareOut(Block block, double[] rates, Regression total, RandomStream random, double[] sums) {
    int units = block.units;
    Arrays.fill(rateSums, 0, units, Double.MIN_NORMAL);
    for (int cluster = 0; cluster < clusters; cluster++) {
      for (int unit = 0; unit < units; unit++) {
        rateSums[unit] += rates[cluster * units + unit];
      }
    }
    sums[1 + clusters] = drawTotalRates(block, total, random);
    for (int unit = 0; unit < units; unit++) {
      values[unit] = 1 / rateSums[unit];
    }
    for (int cluster = 0; cluster < clusters; cluster++) {
      double sum = 0;
      for (int unit = 0, at = cluster * units; unit < units; unit++, at++) {
        double proportion = rates[at] * values[unit];
        sum += proportion;
        rates[at] = proportion * totalRates[unit];
      }
      sums[1 + cluster] = sum;
    }
  }

  /** Draws each total's Poisson rate, then nu given that. Returns the sum of -log(nu) - 1 / nu. */
  private double drawTotalRates(Block block, Regression total, RandomStream random) {
    int units = block.units;
    double size = total.dispersion[0];
    System.arraycopy(totals, block.firstUnit, counts, 0, units);
    gamma.draw(random, size, counts, 0, units, totalRates);
    predictor.write(block.rows, total.coefficients, 0, -Math.log(size), values);
    math.exp(values, values, units);
    System.arraycopy(logMultiplier, block.firstUnit, variates, 0, units);
    math.exp(variates, variates, units);
    for (int unit = 0; unit < units; unit++) {
      double scaled = totalRates[unit] / (1 + values[unit]);
      totalRates[unit] = scaled * values[unit];
      values[unit] = size + scaled * variates[unit];
    }
    Arrays.fill(counts, 0, units, 0);
    gamma.draw(random, 2 * size + 1, counts, 0, units, variates);
    double sum = 0;
    for (int unit = 0; unit < units; unit++) {
      sum -= variates[unit] / values[unit];
    }
    logRatio(values, variates, units);
    for (int unit = 0; unit < units; unit++) {
      logMultiplier[block.firstUnit + unit] = values[unit];
      sum -= values[unit];
    }
    return sum;
  }

  /** Draws s given g and the new totals, after {@link #shareOut} and the allocation. */
  void rescale(Block block, RandomStream random) {
    int units = block.units;
    for (int unit = 0; unit < units; unit++) {
      counts[unit] = Math.max(0, totals[block.firstUnit + unit] - 1);
    }
    gamma.draw(random, 1, counts, 0, units, variates);
    logRatio(variates, rateSums, units);
    addToLogScale(block);
  }

  void sumTotals(Block block) {
    state.sumTotals(block.firstUnit, block.firstUnit + block.units);
  }
}
