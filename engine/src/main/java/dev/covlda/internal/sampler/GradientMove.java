package dev.covlda.internal.sampler;

import dev.covlda.internal.math.ArrayCodec;
import dev.covlda.internal.math.Cholesky;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.math.Streams;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Hamiltonian Monte Carlo on g, phi and beta together, with the allocation summed out.
 *
 * <p>Tokens pin rates and compositions to each other, so Gibbs steps cross the long ridges of the
 * posterior as a random walk. Momentum crosses them in a straight line.
 */
final class GradientMove {
  // The three-stage integrator of Blanes, Casas and Sanz-Serna (2014). With thousands of variables
  // it takes far longer steps than leapfrog for the same error in energy.
  private static final double OUTER_KICK = 0.11888010966548;
  private static final double OUTER_DRIFT = 0.29619504261126;

  private static final double TARGET_ACCEPTANCE = 0.75;

  // The mean time of a trajectory. In the short one a variable pinned by its tokens swings about
  // once. Many clusters can also trade whole groups of units, and that takes the long one.
  private static final double SHORT_DURATION = 6;
  private static final double LONG_DURATION = 16;
  private static final int MOST_CLUSTERS_FOR_SHORT = 8;

  /** Bounds the cost of a move whose steps have shrunk. */
  private static final double MAX_STEPS_PER_TIME = 2.5;

  private static final int MAX_STRIPS = 8;

  /** What the strips read of the shared variables. */
  record Point(
      float[] composition, double[] inverseTotals, double[] coefficients, double[] dispersion) {}

  /** The rates after the move, as [cluster][unit], for the allocation that must follow it. */
  final double[][] rates;

  private final ChainSpec spec;
  private final LocalUnits units;
  private final Parameters parameters;
  private final WorkerPool pool;
  private final GradientStrip[] strips;
  private final GradientCompositions compositions;
  private final Point point;
  private final Cholesky[] whitening;

  /** Beta's momenta, in the whitened coordinates. */
  private final double[][] momentum;

  private final double[] vector;
  private final RandomStream random = new RandomStream();
  private double stepSize = 0.5;
  private int tunings;

  GradientMove(
      ChainSpec spec,
      LocalUnits units,
      Parameters parameters,
      Cholesky[] whitening,
      WorkerPool pool) {
    this.spec = spec;
    this.units = units;
    this.parameters = parameters;
    this.whitening = whitening;
    this.pool = pool;
    Shard shard = units.shard();
    Block[] blocks = shard.blocks;
    // Each strip has a whole table of gradients, which should cost little beside its cells.
    int wanted =
        Integer.highestOneBit(
            Math.max(2, Math.min(shard.units() / 64, shard.cells() / shard.categories() / 16)));
    strips = new GradientStrip[Math.min(blocks.length, Math.min(MAX_STRIPS, wanted))];
    Arrays.setAll(
        strips,
        strip ->
            new GradientStrip(
                Arrays.asList(blocks)
                    .subList(
                        strip * blocks.length / strips.length,
                        (strip + 1) * blocks.length / strips.length),
                spec));
    compositions = new GradientCompositions(spec);
    point =
        new Point(
            compositions.table,
            compositions.inverseTotals,
            new double[parameters.coefficients.length],
            parameters.dispersion);
    momentum = new double[spec.clusters()][spec.terms()];
    vector = new double[spec.terms()];
    rates = new double[spec.clusters()][shard.units()];
  }

  /** Follows the clusters' sizes. Warm-up only. */
  void learnSizes(CompositionSampler source) {
    double[] sizes = compositions.sizes;
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      double size = 1 + source.total(cluster) + spec.categories() * parameters.concentration;
      sizes[cluster] = sizes[cluster] == 0 ? size : 0.9 * sizes[cluster] + 0.1 * size;
    }
  }

  /** Returns whether warm-up has given the move its scales. */
  boolean ready() {
    return compositions.sizes[0] > 0;
  }

  /** Draws the rates, makes the move, and returns its chance of acceptance. */
  double run(CompositionSampler source, Stage stage, long key) {
    random.restart(key);
    launch(source, key);
    // A fixed length could return some direction to where it began.
    double duration =
        (spec.clusters() <= MOST_CLUSTERS_FOR_SHORT ? SHORT_DURATION : LONG_DURATION)
            * (0.5 + random.nextDouble());
    int steps = (int) Math.ceil(duration * Math.min(MAX_STEPS_PER_TIME, 1 / stepSize));
    double size = stepSize * (0.8 + 0.4 * random.nextDouble());
    double before = advance(0, OUTER_KICK * size, true, false);
    pool.run(strips.length, (strip, worker) -> strips[strip].copyRates(rates));
    double after = 0;
    for (int step = 1; step <= steps; step++) {
      advance(OUTER_DRIFT * size, (0.5 - OUTER_KICK) * size, false, false);
      advance((1 - 2 * OUTER_DRIFT) * size, (0.5 - OUTER_KICK) * size, false, false);
      after =
          advance(
              OUTER_DRIFT * size,
              (step == steps ? 1 : 2) * OUTER_KICK * size,
              false,
              step == steps);
    }
    double chance = Double.isFinite(after - before) ? Math.exp(Math.min(0, after - before)) : 0;
    if (random.nextDouble() < chance) {
      pool.run(strips.length, (strip, worker) -> strips[strip].copyRates(rates));
      compositions.copyTo(parameters.composition);
      System.arraycopy(
          point.coefficients(), 0, parameters.coefficients, 0, parameters.coefficients.length);
    }
    if (stage.tunes()) {
      double gain = Math.max(0.05, 1 / Math.sqrt(++tunings + 3.0));
      stepSize =
          Math.max(1e-3, Math.min(3, stepSize * Math.exp(gain * (chance - TARGET_ACCEPTANCE))));
    }
    return chance;
  }

  private void launch(CompositionSampler source, long key) {
    System.arraycopy(
        parameters.coefficients, 0, point.coefficients(), 0, parameters.coefficients.length);
    for (double[] row : momentum) {
      for (int term = 0; term < row.length; term++) {
        row[term] = random.normal();
      }
    }
    compositions.launch(source, random);
    pool.run(
        strips.length,
        (strip, worker) ->
            strips[strip].launch(
                units.abundance, parameters.dispersion, Streams.child(key, strip)));
  }

  /** Drifts, then kicks. Returns minus the energy: before the kick if first, after it if last. */
  private double advance(double drift, double kick, boolean first, boolean last) {
    compositions.drift(drift);
    driftCoefficients(drift);
    double sum = first ? sharedLogDensity() : 0;
    pool.run(strips.length, (strip, worker) -> strips[strip].step(point, drift, kick, first, last));
    compositions.kick(kick, parameters.concentration, strips);
    kickCoefficients(kick);
    for (GradientStrip strip : strips) {
      sum += strip.logDensity;
    }
    return last ? sum + sharedLogDensity() : sum;
  }

  private void driftCoefficients(double time) {
    for (int cluster = 0; cluster < momentum.length; cluster++) {
      System.arraycopy(momentum[cluster], 0, vector, 0, vector.length);
      whitening[cluster].solveUpper(vector);
      for (int term = 0; term < vector.length; term++) {
        point.coefficients()[cluster * vector.length + term] += time * vector[term];
      }
    }
  }

  private void kickCoefficients(double time) {
    double[] variances = spec.priors().variances();
    for (int cluster = 0; cluster < momentum.length; cluster++) {
      for (int term = 0; term < vector.length; term++) {
        int at = cluster * vector.length + term;
        vector[term] = -point.coefficients()[at] / variances[term];
        for (GradientStrip strip : strips) {
          vector[term] += strip.coefficientGradient[at];
        }
      }
      whitening[cluster].solveLower(vector);
      for (int term = 0; term < vector.length; term++) {
        momentum[cluster][term] += time * vector[term];
      }
    }
  }

  private double sharedLogDensity() {
    double[] variances = spec.priors().variances();
    double squares = 0;
    for (int cluster = 0; cluster < momentum.length; cluster++) {
      for (int term = 0; term < vector.length; term++) {
        double coefficient = point.coefficients()[cluster * vector.length + term];
        squares +=
            coefficient * coefficient / variances[term]
                + momentum[cluster][term] * momentum[cluster][term];
      }
    }
    return compositions.logDensity(parameters.concentration) - squares / 2;
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(stepSize);
    out.writeInt(tunings);
    ArrayCodec.write(out, compositions.sizes);
  }

  void read(DataInput in) throws IOException {
    stepSize = in.readDouble();
    tunings = in.readInt();
    ArrayCodec.read(in, compositions.sizes);
  }
}
