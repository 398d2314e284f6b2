package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.LinearPredictor;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.SweepRequest;
import dev.covlda.internal.state.Tally;
import dev.covlda.internal.state.UnitMeans;
import dev.covlda.internal.state.UnitState;
import dev.covlda.internal.state.UnitSum;
import dev.covlda.internal.state.Units;
import dev.covlda.internal.store.ArrayCodec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs one shard's blocks on this machine's threads. */
public final class LocalUnits implements Units {
  /** About how many category counts one task merges. */
  private static final int MERGE_SPAN = 8192;

  private final UnitState state;
  private final int[][] abundance;

  final @Nullable TokenSweep tokens;
  private final Shard shard;
  private final ChainSpec spec;
  private final WorkerPool pool;
  private final Worker[] workers;
  private final RowSums regression;
  private final double[] blockScores;
  private @Nullable UnitMeans means;

  /** One thread's scratch space. Its counts are integers, so any order of adding gives one sum. */
  private final class Worker {
    final ArrayMath math = spec.kernels().arrayMath();
    final RandomStream random = new RandomStream(spec.kernels());
    final RateSampler rates = new RateSampler(spec, new LinearPredictor(state.offsets, math));
    final Tally tally = new Tally(spec);
    final CellAllocator allocator = new CellAllocator(spec, math, tally.categoryCounts);
  }

  public LocalUnits(Shard shard, ChainSpec spec, WorkerPool pool) {
    this.shard = shard;
    this.spec = spec;
    this.pool = pool;
    state = new UnitState(shard, spec);
    abundance = state.abundance;
    tokens = TokenSweep.of(shard, spec);
    workers = new Worker[pool.workers()];
    Arrays.setAll(workers, worker -> new Worker());
    regression = new RowSums(state, spec, pool);
    blockScores = new double[shard.blocks.length];
  }

  @Override
  public Tally allocate(SweepRequest sweep, Parameters parameters) {
    Tally tally = workers[0].tally;
    if (sweep.stage() == Stage.KEEP) {
      means().beginDraw();
    }
    if (tokens == null) {
      overCategories(
          (from, to) ->
              Arrays.fill(tally.categoryCounts, from * spec.clusters(), to * spec.clusters(), 0));
      pool.run(
          shard.blocks.length,
          (block, worker) -> allocateBlock(block, workers[worker], sweep, parameters));
      overCategories(this::mergeCategoryCounts);
    } else {
      moveTokens(tokens, sweep, parameters);
    }
    tally.logLikelihood = 0;
    for (double score : blockScores) {
      tally.logLikelihood += score;
    }
    if (spec.mixing() == ChainSpec.Mixing.REGRESSION) {
      regression.refresh(tally.abundances);
    }
    state.givenRates = null;
    return tally;
  }

  @Override
  public Optional<UnitState> here() {
    return Optional.of(state);
  }

  @Override
  public int kept() {
    return shard.units();
  }

  private void allocateBlock(int index, Worker worker, SweepRequest sweep, Parameters parameters) {
    Block block = shard.blocks[index];
    double rateSum = drawRates(index, worker, sweep, parameters);
    double score =
        worker.allocator.allocate(
            block,
            worker.rates.rates,
            parameters.composition,
            worker.random,
            sweep.stage().scores());
    int clusters = spec.clusters();
    int[] byUnit = worker.allocator.abundance;
    for (int cluster = 0; cluster < clusters; cluster++) {
      int[] column = abundance[cluster];
      for (int unit = 0; unit < block.units; unit++) {
        column[block.firstUnit + unit] = byUnit[unit * clusters + cluster];
      }
    }
    finishBlock(index, worker, sweep, score - rateSum);
  }

  private double drawRates(int index, Worker worker, SweepRequest sweep, Parameters parameters) {
    worker.random.restart(Streams.child(sweep.key(), index));
    if (sweep.first()) {
      worker.rates.setEqual(shard.blocks[index]);
      return 0;
    }
    double[][] givenRates = state.givenRates;
    return givenRates == null
        ? worker.rates.draw(shard.blocks[index], abundance, parameters, worker.random)
        : worker.rates.take(shard.blocks[index], givenRates);
  }

  private void finishBlock(int index, Worker worker, SweepRequest sweep, double score) {
    Block block = shard.blocks[index];
    blockScores[index] = score - block.logFactorials;
    if (sweep.stage() == Stage.KEEP) {
      means().add(block, worker.rates.rates, spec.stride(), worker.allocator.abundance);
    }
  }

  private interface Range {
    void run(int from, int to);
  }

  private void overCategories(Range task) {
    int span = Math.max(1, MERGE_SPAN / spec.clusters());
    pool.run(
        (spec.categories() + span - 1) / span,
        (index, worker) -> task.run(index * span, Math.min(spec.categories(), (index + 1) * span)));
  }

  private void mergeCategoryCounts(int fromCategory, int toCategory) {
    int[] total = workers[0].tally.categoryCounts;
    int from = fromCategory * spec.clusters();
    int to = toCategory * spec.clusters();
    for (Worker worker : workers) {
      worker.allocator.flushCategories(fromCategory, toCategory);
    }
    for (int worker = 1; worker < workers.length; worker++) {
      int[] part = workers[worker].tally.categoryCounts;
      for (int at = from; at < to; at++) {
        total[at] += part[at];
      }
      Arrays.fill(part, from, to, 0);
    }
  }

  private void moveTokens(TokenSweep tokens, SweepRequest sweep, Parameters parameters) {
    Worker main = workers[0];
    if (sweep.stage().scores()) {
      // These kernels have no rates, so draw some while abundances and compositions still match.
      pool.run(
          shard.blocks.length,
          (block, worker) -> scoreBlock(block, workers[worker], sweep, parameters));
    }
    main.random.restart(Streams.child(sweep.key(), -1));
    if (sweep.first()) {
      tokens.scatter(parameters, main.rates, main.random);
      recount();
    } else {
      tokens.sweep(parameters, main.rates, main.random, abundance, main.tally.categoryCounts);
    }
  }

  private void scoreBlock(int index, Worker worker, SweepRequest sweep, Parameters parameters) {
    Block block = shard.blocks[index];
    double rateSum = drawRates(index, worker, sweep, parameters);
    copyByUnit(block.firstUnit, block.units, worker.allocator.abundance);
    double score = worker.allocator.score(block, 0, worker.rates.rates, parameters.composition);
    finishBlock(index, worker, sweep, score - rateSum);
  }

  /** Brings the tables of counts in line with the tokens, if this kernel keeps any. */
  void recount() {
    if (tokens != null) {
      tokens.count(abundance, workers[0].tally.categoryCounts);
    }
  }

  private void copyByUnit(int firstUnit, int units, int[] out) {
    int clusters = spec.clusters();
    for (int cluster = 0; cluster < clusters; cluster++) {
      for (int unit = 0; unit < units; unit++) {
        out[unit * clusters + cluster] = abundance[cluster][firstUnit + unit];
      }
    }
  }

  @Override
  public int[] abundanceByUnit() {
    int[] copy = new int[shard.units() * spec.clusters()];
    copyByUnit(0, shard.units(), copy);
    return copy;
  }

  /** They are made on first use, because they are large. */
  @Override
  public UnitMeans means() {
    if (means == null) {
      means = new UnitMeans(shard.units(), spec.clusters());
    }
    return means;
  }

  @Override
  public void sum(UnitSum sum, double[] out) {
    regression.sum(sum, out);
  }

  @Override
  public int candidatesPerRound() {
    return 1;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    if (tokens != null) {
      tokens.write(out);
      return;
    }
    for (int[] column : abundance) {
      ArrayCodec.write(out, column);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    if (tokens != null) {
      tokens.read(in);
      recount();
      return;
    }
    for (int[] column : abundance) {
      ArrayCodec.read(in, column);
    }
  }
}
