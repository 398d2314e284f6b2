package dev.covlda.internal.allocate;

import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Response;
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
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs one shard's blocks on this machine's threads. */
public final class LocalUnits implements Units {
  /** About how many category counts one task merges. */
  private static final int MERGE_SPAN = 8192;

  private final UnitState state;
  private final Shard shard;
  private final ChainSpec spec;
  private final WorkerPool pool;
  private final @Nullable TokenSweep tokens;
  private final @Nullable HiddenCells hidden;
  private final BlockSweeper[] sweepers;
  private final Map<Response, RowSums> regressions = new EnumMap<>(Response.class);
  private final double[][] blockSums;

  /** Under clumps, the last kept sweep's abundances in tokens, as [unit * clusters + cluster]. */
  private final int[] tokenAbundance;

  private @Nullable UnitMeans means;

  public LocalUnits(Shard shard, ChainSpec spec, WorkerPool pool) {
    this(shard, spec, pool, null);
  }

  /** Runs a table from which some cells are hidden. */
  public LocalUnits(Shard shard, ChainSpec spec, WorkerPool pool, @Nullable HiddenCells hidden) {
    this.shard = shard;
    this.spec = spec;
    this.pool = pool;
    this.hidden = hidden;
    state = new UnitState(shard, spec);
    tokens = TokenSweep.of(shard, spec);
    sweepers = new BlockSweeper[pool.workers()];
    Arrays.setAll(sweepers, worker -> new BlockSweeper(state, spec, hidden));
    spec.responses().forEach(each -> regressions.put(each, new RowSums(state, each, spec, pool)));
    Tally tally = sweepers[0].tally;
    blockSums = new double[shard.blocks.length][tally.sums.length];
    System.arraycopy(shard.categoryTokens, 0, tally.categoryTokens, 0, tally.categoryTokens.length);
    System.arraycopy(shard.categoryCells, 0, tally.categoryCells, 0, tally.categoryCells.length);
    tokenAbundance = new int[spec.clumped() ? shard.units() * spec.clusters() : 0];
  }

  @Override
  public Tally allocate(SweepRequest sweep, Parameters parameters) {
    Tally tally = sweepers[0].tally;
    if (sweep.stage() == Stage.KEEP) {
      means().beginDraw();
    }
    if (tokens == null) {
      allocateCells(sweep, parameters, tally);
    } else {
      moveTokens(tokens, sweep, parameters);
    }
    Arrays.fill(tally.sums, 0);
    for (double[] sums : blockSums) {
      Arrays.setAll(tally.sums, at -> tally.sums[at] + sums[at]);
    }
    regressions.forEach((response, sums) -> sums.refresh(tally.histograms(response)));
    state.givenRates = null;
    return tally;
  }

  private void allocateCells(SweepRequest sweep, Parameters parameters, Tally tally) {
    if (hidden != null) {
      hidden.prepare(parameters, sweep.stage() == Stage.KEEP);
      Arrays.fill(tally.hiddenClumps, 0);
    }
    int clusters = spec.clusters();
    overCategories(
        (from, to) -> Arrays.fill(tally.categoryCounts, from * clusters, to * clusters, 0));
    pool.run(
        shard.blocks.length,
        (block, worker) -> {
          sweepers[worker].allocate(block, sweep, parameters, blockSums[block]);
          keep(shard.blocks[block], sweepers[worker], sweep);
        });
    overCategories(this::mergeCategoryCounts);
  }

  private void keep(Block block, BlockSweeper sweeper, SweepRequest sweep) {
    if (sweep.stage() == Stage.KEEP) {
      sweeper.addTo(means(), block);
      if (spec.clumped()) {
        System.arraycopy(
            sweeper.allocator.abundance,
            0,
            tokenAbundance,
            block.firstUnit * spec.clusters(),
            block.units * spec.clusters());
      }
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

  private void mergeCategoryCounts(int from, int to) {
    for (BlockSweeper sweeper : sweepers) {
      sweeper.allocator.flushCategories(from, to);
    }
    Tally total = sweepers[0].tally;
    for (int worker = 1; worker < sweepers.length; worker++) {
      Tally part = sweepers[worker].tally;
      transfer(
          part.categoryCounts, total.categoryCounts, from * spec.clusters(), to * spec.clusters());
      if (hidden != null && spec.clumped()) {
        transfer(part.hiddenClumps, total.hiddenClumps, from, to);
      }
    }
  }

  private static void transfer(int[] part, int[] total, int from, int to) {
    for (int at = from; at < to; at++) {
      total[at] += part[at];
    }
    Arrays.fill(part, from, to, 0);
  }

  private void moveTokens(TokenSweep tokens, SweepRequest sweep, Parameters parameters) {
    BlockSweeper main = sweepers[0];
    if (sweep.stage().scores()) {
      // Now, while abundances and compositions still match.
      pool.run(
          shard.blocks.length,
          (block, worker) -> {
            sweepers[worker].score(block, sweep, parameters, blockSums[block]);
            keep(shard.blocks[block], sweepers[worker], sweep);
          });
    }
    main.random.restart(Streams.child(sweep.key(), -1));
    if (sweep.first()) {
      tokens.scatter(parameters, main.rates, main.random);
      tokens.count(state.abundance, main.tally.categoryCounts);
    } else {
      tokens.sweep(parameters, main.rates, main.random, state.abundance, main.tally.categoryCounts);
    }
  }

  @Override
  public Optional<UnitState> here() {
    return Optional.of(state);
  }

  @Override
  public int kept() {
    return shard.units();
  }

  @Override
  public int[] abundanceByUnit() {
    if (spec.clumped()) {
      return tokenAbundance.clone();
    }
    int[] copy = new int[shard.units() * spec.clusters()];
    state.copyByUnit(0, shard.units(), copy);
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
  public void sum(Response response, UnitSum sum, double[] out) {
    Objects.requireNonNull(regressions.get(response)).sum(sum, out);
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
    for (int[] column : state.abundance) {
      ArrayCodec.write(out, column);
    }
    if (spec.separateTotals()) {
      ArrayCodec.write(out, state.offsets.common());
      ArrayCodec.write(out, state.totalOffsets.common());
    }
    if (hidden != null) {
      hidden.write(out);
    }
  }

  @Override
  public void read(DataInput in) throws IOException {
    if (tokens != null) {
      tokens.read(in);
      tokens.count(state.abundance, sweepers[0].tally.categoryCounts);
      return;
    }
    for (int[] column : state.abundance) {
      ArrayCodec.read(in, column);
    }
    if (spec.separateTotals()) {
      ArrayCodec.read(in, state.offsets.common());
      ArrayCodec.read(in, state.totalOffsets.common());
      state.sumTotals(0, shard.units());
    }
    if (hidden != null) {
      hidden.read(in);
    }
  }
}
