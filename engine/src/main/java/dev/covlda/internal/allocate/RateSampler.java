package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.LinearPredictor;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.GammaBatch;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.UnitMeans;
import java.util.Arrays;

/** One thread's draws of a block's rates: g in the regression, theta under stick-breaking. */
final class RateSampler {
  /** The result of {@link #store}, as [unit * stride + cluster]. */
  final float[] rates;

  private final ChainSpec spec;
  private final int clusters;
  private final int stride;
  private final LinearPredictor predictor;
  private final ArrayMath math;
  private final GammaBatch gamma;

  // All as [cluster * units + unit], so that short blocks still make long vectors.
  private final int[] counts;
  private final int[] later;
  final double[] draws;
  private final double[] factors;

  /** The sum of each unit's stored rates. */
  private final double[] totals = new double[Shard.MAX_BLOCK_UNITS];

  /** N / lambda. */
  final double[] oddsAgainst;

  RateSampler(ChainSpec spec, LinearPredictor predictor) {
    this.spec = spec;
    this.predictor = predictor;
    math = predictor.math();
    clusters = spec.clusters();
    stride = spec.stride();
    gamma = new GammaBatch(math);
    int size = Shard.MAX_BLOCK_UNITS * clusters;
    rates = new float[Shard.MAX_BLOCK_UNITS * stride];
    counts = new int[size];
    later = new int[size];
    draws = new double[size];
    factors = new double[size];
    oddsAgainst = new double[size];
  }

  void setEqual(Block block) {
    Arrays.fill(draws, 0, clusters * block.units, 1);
  }

  /** Draws the rates given abundances laid out as [cluster][unit]. */
  void draw(Block block, int[][] abundance, Parameters parameters, RandomStream random) {
    if (spec.mixing() == ChainSpec.Mixing.STICK_BREAKING) {
      breakSticks(block, abundance, random);
    } else {
      drawGamma(block, abundance, parameters, random);
    }
  }

  /** Takes the rates from [cluster][unit]. */
  void take(Block block, double[][] given, Parameters parameters) {
    if (spec.separateTotals()) {
      successChances(block, parameters);
    }
    for (int cluster = 0; cluster < clusters; cluster++) {
      System.arraycopy(given[cluster], block.firstUnit, draws, cluster * block.units, block.units);
    }
  }

  /** Returns q = lambda / (N + lambda), as [cluster * units + unit]. */
  double[] successChances(Block block, Parameters parameters) {
    int units = block.units;

    for (int cluster = 0; cluster < clusters; cluster++) {
      // The draws' array is free here, and saves the loops below an offset.
      predictor.write(block.rows, parameters.regression.coefficients, cluster, 0, draws);
      double logDispersion = Math.log(parameters.regression.dispersion[cluster]);
      for (int unit = 0; unit < units; unit++) {
        factors[cluster * units + unit] = logDispersion - draws[unit];
      }
    }
    math.exp(factors, oddsAgainst, clusters * units);
    for (int at = 0; at < clusters * units; at++) {
      factors[at] = 1 / (1 + oddsAgainst[at]);
    }
    return factors;
  }

  private void drawGamma(
      Block block, int[][] abundance, Parameters parameters, RandomStream random) {
    int units = block.units;
    successChances(block, parameters);
    gather(block, abundance);
    int span = parameters.regression.dispersions == 1 ? clusters : 1;
    for (int cluster = 0; cluster < clusters; cluster += span) {
      gamma.draw(
          random,
          parameters.regression.dispersion[cluster],
          counts,
          cluster * units,
          (cluster + span) * units,
          draws);
    }
    for (int at = 0; at < clusters * units; at++) {
      draws[at] *= factors[at];
    }
  }

  /** Each Beta(1 + n, alpha + later tokens) is a ratio of two gammas. */
  private void breakSticks(Block block, int[][] abundance, RandomStream random) {
    int units = block.units;
    int last = (clusters - 1) * units;
    gather(block, abundance);
    Arrays.fill(later, last, last + units, 0);
    for (int at = last - 1; at >= 0; at--) {
      later[at] = later[at + units] + counts[at + units];
    }
    gamma.draw(random, 1, counts, 0, last, draws);
    gamma.draw(random, spec.settings().get(Settings.STICK_PRIOR), later, 0, last, factors);
    for (int unit = 0; unit < units; unit++) {
      double left = 1;
      for (int at = unit; at < last; at += units) {
        double scale = left / (draws[at] + factors[at]);
        // Anything this small is floored anyway, and must not become denormal.
        left = factors[at] * scale + 1e-30;
        draws[at] *= scale;
      }
      draws[last + unit] = left;
    }
  }

  private void gather(Block block, int[][] abundance) {
    for (int cluster = 0; cluster < clusters; cluster++) {
      System.arraycopy(
          abundance[cluster], block.firstUnit, counts, cluster * block.units, block.units);
    }
  }

  /** Sets the rates from the draws, and returns their sum. */
  double store(Block block) {
    int units = block.units;
    double sum = 0;
    for (int unit = 0; unit < units; unit++) {
      totals[unit] = storeUnit(unit, units);
      sum += totals[unit];
    }
    return sum;
  }

  /** Two sums, so that an addition need not wait for the one before. */
  private double storeUnit(int unit, int units) {
    double even = 0;
    double odd = 0;
    int from = unit;
    int to = unit * stride;
    for (int end = to + (clusters & -2); to != end; to += 2, from += 2 * units) {
      double first = draws[from] + CellKernel.FLOOR;
      double second = draws[from + units] + CellKernel.FLOOR;
      rates[to] = (float) first;
      rates[to + 1] = (float) second;
      even += first;
      odd += second;
    }
    if (clusters % 2 == 1) {
      rates[to] = (float) (draws[from] + CellKernel.FLOOR);
      even += rates[to];
    }
    return even + odd;
  }

  /** Adds the stored rates to their means. */
  void addTo(UnitMeans means, Block block) {
    for (int unit = 0; unit < block.units; unit++) {
      means.addRates(block.firstUnit + unit, rates, unit * stride, totals[unit], math);
    }
  }
}
