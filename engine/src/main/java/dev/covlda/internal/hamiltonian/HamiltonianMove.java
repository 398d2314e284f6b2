package dev.covlda.internal.hamiltonian;

import dev.covlda.internal.gibbs.CompositionMove;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.Cholesky;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Move;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.UnitState;
import dev.covlda.internal.store.ArrayCodec;
import dev.covlda.internal.store.Section;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Hamiltonian Monte Carlo on g, phi and beta together, with the allocation summed out.
 *
 * <p>Tokens pin rates and compositions to each other, so Gibbs steps cross the long ridges of the
 * posterior as a random walk. Momentum crosses them in a straight line.
 */
public final class HamiltonianMove implements Move {
  private static final String SECTION = "hamiltonian";

  private static final int STREAM = 3;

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

  /** What the runs of units read of the shared variables. */
  record Point(
      float[] composition,
      double[][] exactComposition,
      double[] inverseTotals,
      double[] coefficients,
      double[] dispersion) {}

  /** The rates after the move, as [cluster][unit], for the allocation that must follow it. */
  private final double[][] rates;

  private final ChainState state;
  private final ChainSpec spec;
  private final UnitState units;
  private final Parameters parameters;
  private final Regression regression;
  private final CompositionMove source;
  private final WorkerPool pool;
  private final HamiltonianUnits[] unitRuns;
  private final HamiltonianCompositions compositions;
  private final Point point;
  private final Cholesky[] whitening;

  /** Beta's momenta, in the whitened coordinates. */
  private final double[][] momentum;

  private final double[] vector;
  private final RandomStream random = new RandomStream();
  private double stepSize = 0.5;
  private int tunings;
  private int sinceMove;

  /** {@code whitening} is the live metric in which each cluster's coefficients move. */
  public HamiltonianMove(ChainState state, CompositionMove source, Cholesky[] whitening) {
    this.state = state;
    this.source = source;
    this.whitening = whitening;
    spec = state.spec;
    units = state.localUnits();
    parameters = state.parameters;
    regression = parameters.regression;
    pool = state.pool;
    Shard shard = units.shard;
    Block[] blocks = shard.blocks;
    int cells = Arrays.stream(blocks).mapToInt(Block::cells).sum();
    // Each run has a whole table of gradients, which should cost little beside its cells.
    int wanted =
        Integer.highestOneBit(
            Math.max(2, Math.min(shard.units() / 64, cells / shard.categories() / 16)));
    unitRuns = new HamiltonianUnits[Math.min(blocks.length, wanted)];
    Arrays.setAll(
        unitRuns,
        run ->
            new HamiltonianUnits(
                units,
                run * blocks.length / unitRuns.length,
                (run + 1) * blocks.length / unitRuns.length,
                spec));
    compositions = new HamiltonianCompositions(spec, pool);
    point =
        new Point(
            compositions.table,
            compositions.exact,
            compositions.inverseTotals,
            new double[regression.coefficients.length],
            regression.dispersion);
    momentum = new double[spec.clusters()][spec.terms()];
    vector = new double[spec.terms()];
    rates = new double[spec.clusters()][shard.units()];
  }

  /** Follows the clusters' sizes. */
  @Override
  public void tune() {
    double[] sizes = compositions.sizes;
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      double size = 1 + source.total(cluster) + spec.categories() * parameters.concentration;
      sizes[cluster] = sizes[cluster] == 0 ? size : 0.9 * sizes[cluster] + 0.1 * size;
    }
  }

  @Override
  public void step(long key, Stage stage) {
    state.hamiltonianAcceptance = Double.NaN;
    boolean hasScales = compositions.sizes[0] > 0;
    if (stage != Stage.SETTLE && hasScales && ++sinceMove >= spec.hamiltonianPeriod()) {
      sinceMove = 0;
      state.hamiltonianAcceptance = run(stage, Streams.child(key, STREAM));
      units.givenRates = rates;
    }
  }

  /** Draws the rates, makes the move, and returns its chance of acceptance. */
  private double run(Stage stage, long key) {
    random.restart(key);
    launch(key);
    // A fixed length could return some direction to where it began.
    double duration =
        (spec.clusters() <= MOST_CLUSTERS_FOR_SHORT ? SHORT_DURATION : LONG_DURATION)
            * (0.5 + random.nextDouble());
    int steps = (int) Math.ceil(duration * Math.min(MAX_STEPS_PER_TIME, 1 / stepSize));
    double size = stepSize * (0.8 + 0.4 * random.nextDouble());
    double before = advance(0, OUTER_KICK * size, true, false);
    pool.run(unitRuns.length, (run, worker) -> unitRuns[run].copyRates(rates));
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
      pool.run(unitRuns.length, (run, worker) -> unitRuns[run].copyRates(rates));
      compositions.copyTo(parameters.composition);
      System.arraycopy(
          point.coefficients(), 0, regression.coefficients, 0, regression.coefficients.length);
    }
    if (stage.tunes()) {
      double gain = Math.max(0.05, 1 / Math.sqrt(++tunings + 3.0));
      stepSize =
          Math.max(1e-3, Math.min(3, stepSize * Math.exp(gain * (chance - TARGET_ACCEPTANCE))));
    }
    return chance;
  }

  private void launch(long key) {
    System.arraycopy(
        regression.coefficients, 0, point.coefficients(), 0, regression.coefficients.length);
    for (double[] row : momentum) {
      for (int term = 0; term < row.length; term++) {
        row[term] = random.normal();
      }
    }
    compositions.launch(source, random);
    pool.run(
        unitRuns.length,
        (run, worker) ->
            unitRuns[run].launch(units.abundance, regression.dispersion, Streams.child(key, run)));
  }

  /** Drifts, then kicks. Returns minus the energy: before the kick if first, after it if last. */
  private double advance(double drift, double kick, boolean first, boolean last) {
    compositions.drift(drift);
    driftCoefficients(drift);
    double sum = first ? sharedLogDensity() : 0;
    pool.run(unitRuns.length, (run, worker) -> unitRuns[run].step(point, drift, kick, first, last));
    compositions.kick(kick, parameters.concentration, unitRuns);
    kickCoefficients(kick);
    for (HamiltonianUnits run : unitRuns) {
      sum += run.logDensity;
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
    double[] variances = regression.variances;
    for (int cluster = 0; cluster < momentum.length; cluster++) {
      for (int term = 0; term < vector.length; term++) {
        int at = cluster * vector.length + term;
        vector[term] = -point.coefficients()[at] / variances[term];
        for (HamiltonianUnits run : unitRuns) {
          vector[term] += run.coefficientGradient[at];
        }
      }
      whitening[cluster].solveLower(vector);
      for (int term = 0; term < vector.length; term++) {
        momentum[cluster][term] += time * vector[term];
      }
    }
  }

  private double sharedLogDensity() {
    double[] variances = regression.variances;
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

  /** Returns a section that reads only the period of the chain that wrote it, from format 2 on. */
  public static Section storedPeriod(int[] period) {
    return new Section(
        SECTION,
        2,
        out -> {},
        (in, version) -> period[0] = version > 1 ? in.readInt() : 0,
        () -> false);
  }

  @Override
  public List<Section> sections() {
    return List.of(
        source.exactShares(), new Section(SECTION, 2, this::write, this::read, () -> true));
  }

  private void write(DataOutput out) throws IOException {
    out.writeInt(spec.hamiltonianPeriod());
    out.writeInt(sinceMove);
    out.writeDouble(stepSize);
    out.writeInt(tunings);
    ArrayCodec.write(out, compositions.sizes);
    for (int[] clumps : units.clumps) {
      ArrayCodec.write(out, clumps);
    }
  }

  private void read(DataInput in, int version) throws IOException {
    if (version > 1) {
      // The chain was built with this period.
      in.readInt();
    }
    sinceMove = in.readInt();
    stepSize = in.readDouble();
    tunings = in.readInt();
    ArrayCodec.read(in, compositions.sizes);
    for (int[] clumps : units.clumps) {
      ArrayCodec.read(in, clumps);
    }
  }
}
