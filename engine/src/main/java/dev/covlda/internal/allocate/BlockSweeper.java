package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.LinearPredictor;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.SweepRequest;
import dev.covlda.internal.state.Tally;
import dev.covlda.internal.state.UnitMeans;
import dev.covlda.internal.state.UnitState;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One thread's work on a block. Its counts are integers, so any order of adding gives one sum. */
final class BlockSweeper {
  final RandomStream random;
  final RateSampler rates;
  final Tally tally;
  final CellAllocator allocator;

  private final UnitState state;
  private final int clusters;
  private final ArrayMath math;

  /** Where the allocator's abundances are above zero. */
  private final int[] places;

  private int listed;
  private final @Nullable SeparateTotals totals;
  private final @Nullable BlockClumps clumps;
  private final @Nullable HiddenCells hidden;

  BlockSweeper(UnitState state, ChainSpec spec, @Nullable HiddenCells hidden) {
    this.state = state;
    this.hidden = hidden;
    clusters = spec.clusters();
    places = new int[Shard.MAX_BLOCK_UNITS * clusters];
    math = spec.kernels().arrayMath();
    random = new RandomStream(spec.kernels());
    rates = new RateSampler(spec, new LinearPredictor(state.offsets, math));
    tally = new Tally(spec);
    allocator = new CellAllocator(spec, math, tally.categoryCounts);
    totals = spec.separateTotals() ? new SeparateTotals(state, math) : null;
    clumps = spec.clumped() ? new BlockClumps(state.shard, spec, math, allocator) : null;
  }

  /**
   * Allocates a block, and writes its part of {@link Tally#sums}. After a kept sweep the
   * allocator's abundances are in tokens.
   */
  void allocate(int index, SweepRequest sweep, Parameters parameters, double[] sums) {
    Block block = state.shard.blocks[index];
    boolean scores = sweep.stage().scores();
    double rateSum = drawRates(index, sweep, parameters, sums);
    double score = 0;
    if (clumps != null) {
      score = clumps.draw(block, rates.rates, parameters, random, scores);
      if (state.clumps.length > 0) {
        System.arraycopy(clumps.clumps, 0, state.clumps[index], 0, state.clumps[index].length);
      }
    }
    score +=
        allocator.allocate(
            clumps == null ? block : clumps.sorted,
            block.units,
            rates.rates,
            parameters.composition,
            random,
            scores);
    sums[0] = score - rateSum - block.logFactorials;
    if (hidden != null && !sweep.first()) {
      hidden.impute(block, rates.rates, random, allocator.abundance, tally);
    }
    storeAbundances(block);
    if (totals != null) {
      totals.sumTotals(block);
      if (!sweep.first()) {
        totals.rescale(block, random);
      }
    }
    if (sweep.stage() == Stage.KEEP && clumps != null) {
      clumps.addOtherTokens(
          block, rates.rates, parameters.composition, random, allocator.abundance);
      listAbundances(block);
    }
    if (sweep.stage() == Stage.KEEP && hidden != null) {
      hidden.keep(block, rates.rates, parameters.composition);
    }
  }

  private void listAbundances(Block block) {
    listed = math.listPositive(allocator.abundance, 0, block.units * clusters, places);
  }

  private void storeAbundances(Block block) {
    int[] byUnit = allocator.abundance;
    for (int[] column : state.abundance) {
      Arrays.fill(column, block.firstUnit, block.firstUnit + block.units, 0);
    }
    listAbundances(block);
    for (int place = 0; place < listed; place++) {
      int at = places[place];
      state.abundance[at % clusters][block.firstUnit + at / clusters] = byUnit[at];
    }
  }

  /** Adds the block last allocated or scored to the means. */
  void addTo(UnitMeans means, Block block) {
    rates.addTo(means, block);
    int[] byUnit = allocator.abundance;
    for (int place = 0; place < listed; place++) {
      means.addAbundance(block.firstUnit * clusters + places[place], byUnit[places[place]]);
    }
  }

  /** Scores a block for a kernel that has no rates, by drawing some. */
  void score(int index, SweepRequest sweep, Parameters parameters, double[] sums) {
    Block block = state.shard.blocks[index];
    double rateSum = drawRates(index, sweep, parameters, sums);
    state.copyByUnit(block.firstUnit, block.units, allocator.abundance);
    listAbundances(block);
    sums[0] =
        allocator.score(block, rates.rates, parameters.composition) - rateSum - block.logFactorials;
  }

  /** Returns the sum of the rates. */
  private double drawRates(int index, SweepRequest sweep, Parameters parameters, double[] sums) {
    Block block = state.shard.blocks[index];
    random.restart(Streams.child(sweep.key(), index));
    if (sweep.first()) {
      rates.setEqual(block);
      return rates.store(block);
    }
    if (totals != null) {
      totals.absorbShift(block, parameters.commonShift);
    }
    double[][] given = state.givenRates;
    if (given == null) {
      rates.draw(block, state.abundance, parameters, random);
    } else {
      rates.take(block, given, parameters);
    }
    if (totals != null) {
      totals.redrawScale(block, rates, parameters, random);
      totals.shareOut(block, rates.draws, parameters.total, random, sums);
    }
    return rates.store(block);
  }
}
