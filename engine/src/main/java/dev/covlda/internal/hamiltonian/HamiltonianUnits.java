package dev.covlda.internal.hamiltonian;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.CellKernel;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.DesignRows;
import dev.covlda.internal.layout.LinearPredictor;
import dev.covlda.internal.math.GammaBatch;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.UnitState;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fixed run of units in the Hamiltonian move. Its variables are x = g / q, with density x^(N - 1)
 * exp(-x) (1 - q)^N times the counts' likelihood. That is the centred form where a cluster is
 * abundant and the non-centred form where it is rare, so beta moves freely in both.
 */
final class HamiltonianUnits {
  /** This run's part of the gradient in the unnormalised compositions. */
  final float[] compositionGradient;

  /** Its part of the gradient in beta. */
  final double[] coefficientGradient;

  /** The tokens that each cluster explains in this run. */
  final double[] tokens;

  /** Its part of the log density less the kinetic energy, after a step that measures. */
  double logDensity;

  /** Under clumps these are its data, live, in place of the tokens. */
  private final List<int[]> clumps;

  private final int firstUnit;
  private final int units;
  private final int clusters;
  private final int stride;
  private final DesignRows rows;

  private final LinearPredictor predictor;
  private final GammaCoordinates[] coordinates;

  /** N / lambda, as [cluster][unit]. */
  private final double[][] oddsAgainst;

  private final float[] rates;
  private final float[] rateGradient;
  private final double[] scratch;
  private final int[] counts;
  private final ArrayMath math;
  private final CountGradient cells;
  private final @Nullable DeepCells deep;
  private final double[][] exactRates;
  private final GammaBatch gamma;
  private final RandomStream random;

  HamiltonianUnits(UnitState state, int firstBlock, int endBlock, ChainSpec spec) {
    List<Block> blocks = Arrays.asList(state.shard.blocks).subList(firstBlock, endBlock);
    clumps = spec.clumped() ? Arrays.asList(state.clumps).subList(firstBlock, endBlock) : List.of();
    firstUnit = blocks.get(0).firstUnit;
    units = blocks.stream().mapToInt(block -> block.units).sum();
    clusters = spec.clusters();
    stride = spec.stride();
    rows = DesignRows.joining(blocks);

    coordinates = new GammaCoordinates[clusters];
    Arrays.setAll(coordinates, cluster -> new GammaCoordinates(units));
    oddsAgainst = new double[clusters][units];
    rates = new float[units * stride];
    rateGradient = new float[units * stride];
    compositionGradient = new float[spec.categories() * stride];
    coefficientGradient = new double[clusters * spec.terms()];
    tokens = new double[clusters];
    scratch = new double[units];
    counts = new int[units];
    math = spec.kernels().arrayMath();
    predictor = new LinearPredictor(state.offsets, math);
    cells = CountGradient.of(blocks, spec, math);
    deep =
        DeepCells.ifNeeded(
            blocks,
            spec.clumped() ? clumps : blocks.stream().map(block -> block.largerCounts).toList());
    exactRates = new double[deep == null ? 0 : clusters][units];
    gamma = new GammaBatch(math);
    random = new RandomStream(spec.kernels());
  }

  /** Draws x given the abundances, and fresh momenta. */
  void launch(int[][] abundance, double[] dispersion, long key) {
    random.restart(key);
    if (!clumps.isEmpty()) {
      cells.recount(clumps);
    }
    for (int cluster = 0; cluster < clusters; cluster++) {
      System.arraycopy(abundance[cluster], firstUnit, counts, 0, units);
      gamma.draw(random, dispersion[cluster], counts, 0, units, coordinates[cluster].value);
      coordinates[cluster].launch(random);
    }
  }

  /** Drifts, takes the gradient at the point, and kicks. */
  void step(HamiltonianMove.Point point, double drift, double kick, boolean first, boolean last) {
    logDensity = 0;
    Arrays.fill(coefficientGradient, 0);
    for (int cluster = 0; cluster < clusters; cluster++) {
      coordinates[cluster].transform(drift, math);
      setRates(cluster, point);
      if (first) {
        measure(cluster, point.dispersion()[cluster]);
      }
    }
    boolean measured = first || last;
    logDensity +=
        cells.evaluate(
            rates,
            point.composition(),
            rateGradient,
            compositionGradient,
            measured && deep == null);
    if (measured && deep != null) {
      logDensity += deep.logLikelihood(exactRates, point.exactComposition());
    }
    for (int cluster = 0; cluster < clusters; cluster++) {
      kick(cluster, point.dispersion()[cluster], kick);
      if (last) {
        measure(cluster, point.dispersion()[cluster]);
      }
    }
  }

  private void setRates(int cluster, HamiltonianMove.Point point) {
    double[] odds = oddsAgainst[cluster];
    logOddsAgainst(cluster, point, odds);
    math.exp(odds, odds, units);
    double[] value = coordinates[cluster].value;
    double scale = point.inverseTotals()[cluster];
    for (int unit = 0; unit < units; unit++) {
      scratch[unit] = scale * value[unit] / (1 + odds[unit]) + CellKernel.FLOOR;
    }
    for (int unit = 0; unit < units; unit++) {
      rates[unit * stride + cluster] = (float) scratch[unit];
    }
    if (deep != null) {
      System.arraycopy(scratch, 0, exactRates[cluster], 0, units);
    }
  }

  private void logOddsAgainst(int cluster, HamiltonianMove.Point point, double[] out) {
    predictor.write(
        rows, point.coefficients(), cluster, -Math.log(point.dispersion()[cluster]), out);
    for (int unit = 0; unit < units; unit++) {
      out[unit] = -out[unit];
    }
  }

  private void kick(int cluster, double dispersion, double time) {
    double[] explained = coordinates[cluster].explained;
    double[] odds = oddsAgainst[cluster];
    double sum = 0;
    for (int unit = 0; unit < units; unit++) {
      explained[unit] = rates[unit * stride + cluster] * rateGradient[unit * stride + cluster];
      sum += explained[unit];
    }
    tokens[cluster] = sum;
    coordinates[cluster].kick(time, dispersion, 1);
    for (int unit = 0; unit < units; unit++) {
      scratch[unit] = (explained[unit] * odds[unit] - dispersion) / (1 + odds[unit]);
    }
    rows.addTransposed(scratch, coefficientGradient, cluster * rows.terms().size(), math);
  }

  private void measure(int cluster, double dispersion) {
    double[] odds = oddsAgainst[cluster];
    for (int unit = 0; unit < units; unit++) {
      scratch[unit] = odds[unit] / (1 + odds[unit]);
    }
    math.log(scratch, scratch, units);
    double sum = 0;
    for (int unit = 0; unit < units; unit++) {
      sum += scratch[unit];
    }
    logDensity += dispersion * sum + coordinates[cluster].logDensity(dispersion, math);
  }

  /** Writes g at the last point into [cluster][unit]. */
  void copyRates(double[][] out) {
    for (int cluster = 0; cluster < clusters; cluster++) {
      double[] value = coordinates[cluster].value;
      for (int unit = 0; unit < units; unit++) {
        out[cluster][firstUnit + unit] = value[unit] / (1 + oddsAgainst[cluster][unit]);
      }
    }
  }
}
