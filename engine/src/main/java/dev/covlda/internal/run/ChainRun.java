package dev.covlda.internal.run;

import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.sampler.Chain;
import dev.covlda.internal.sampler.ChainSpec;
import dev.covlda.internal.sampler.ChainUnits;
import dev.covlda.internal.sampler.Parameters;
import dev.covlda.internal.sampler.Shard;
import dev.covlda.internal.sampler.Stage;
import dev.covlda.internal.sampler.WorkerPool;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/** One of the fit's chains: the rest of warm-up, then draws. */
final class ChainRun implements Run {
  private final Problem problem;
  private final Plan plan;
  private final RunStore store;
  private final int id;
  private final long key;
  private final float[][] givenCompositions;
  private final ChainSeries series;
  private final ChainUnits units;
  private final Chain chain;
  private final ChainLog log = new ChainLog();
  private final CompositionMean mean;
  private final double[] row;
  private final ByteBuffer rowBytes;

  /** {@code givenCompositions} holds the stored draws of a two-stage method, and else none. */
  ChainRun(
      Problem problem,
      Plan plan,
      float[][] givenCompositions,
      RunStore store,
      int id,
      WorkerPool pool) {
    this.problem = problem;
    this.plan = plan;
    this.givenCompositions = givenCompositions;
    this.store = store;
    this.id = id;
    key = problem.key(RunStore.chainSlot(id));
    Shard shard = problem.shard();
    ChainSpec spec = problem.regression(plan.clusters());
    series =
        ChainSeries.of(
            problem.settings(), plan.clusters(), shard.terms(), shard.units(), shard.categories());
    units = problem.placement().open(RunStore.chainSlot(id), spec, pool);
    chain = new Chain(spec, units, pool);
    mean = new CompositionMean(plan.clusters(), shard.categories());
    row = new double[series.layout().columns()];
    rowBytes = ByteBuffer.allocate(series.drawBytes());
  }

  /** Returns a chain's iterations up to and including a number of draws. */
  static long length(Settings settings, int draws) {
    int warmup = Math.max(0, settings.sampler().warmup() - Planner.startLength(settings));
    return warmup + (long) draws * settings.sampler().thin();
  }

  @Override
  public void begin() {
    if (givenCompositions.length == 0) {
      Trial.handOver(store, plan.chainStarts().get(id), chain);
    } else {
      chain.startFrom(givenCompositions[0], Streams.child(key, -1));
    }
  }

  @Override
  public void step(long iteration) {
    long began = System.nanoTime();
    long stepKey = Streams.child(key, iteration);
    if (givenCompositions.length > 0) {
      int pick = Math.floorMod(Streams.child(stepKey, -1), givenCompositions.length);
      chain.parameters().setComposition(givenCompositions[pick]);
    }
    if (warming(iteration)) {
      chain.step(stepKey, Stage.ADAPT);
      return;
    }
    boolean keep = iteration + 1 == length(problem.settings(), log.draws + 1);
    chain.step(stepKey, keep ? Stage.KEEP : Stage.SKIP);
    if (keep) {
      keepDraw();
    }
    log.add(chain, System.nanoTime() - began);
  }

  private boolean warming(long iteration) {
    return iteration < length(problem.settings(), 0);
  }

  private void keepDraw() {
    Parameters parameters = chain.parameters();
    DrawLayout layout = series.layout();
    problem.scaling().toUserUnits(parameters.coefficients(), row);
    System.arraycopy(parameters.dispersion(), 0, row, layout.dispersion(0), layout.dispersions());
    row[layout.concentration()] = parameters.concentration();
    row[layout.logLikelihood()] = chain.logLikelihood();
    row[layout.logPosterior()] = chain.logPosterior();
    rowBytes.clear().asDoubleBuffer().put(row);
    series.draws(store, id).append(rowBytes);
    if (series.compositionSchedule().stores(log.draws)) {
      ByteBuffer record = ByteBuffer.allocate(series.compositionBytes());
      record.asFloatBuffer().put(parameters.compositionByCluster());
      series.compositions(store, id).append(record);
    }
    if (series.abundanceSchedule().stores(log.draws)) {
      ByteBuffer record = ByteBuffer.allocate(series.abundanceBytes());
      record.asIntBuffer().put(units.abundanceByUnit());
      series.abundances(store, id).append(record);
    }
    mean.add(chain);
    log.draws++;
  }

  @Override
  public String phase(long iteration) {
    return warming(iteration) ? "warm-up" : "sampling";
  }

  /** {@link Pooling} reads the parts before the chain. */
  @Override
  public void write(DataOutput out) throws IOException {
    log.vectorized = problem.kernels() == Kernels.VECTOR;
    log.arithmetic = problem.kernels().description();
    log.write(out);
    if (log.draws > 0) {
      mean.write(out);
      units.means().write(out);
    }
    chain.write(out);
  }

  @Override
  public void read(DataInput in) throws IOException {
    log.read(in);
    if (log.draws > 0) {
      mean.read(in);
      units.means().read(in);
    }
    chain.read(in);
  }
}
