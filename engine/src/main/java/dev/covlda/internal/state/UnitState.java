package dev.covlda.internal.state;

import dev.covlda.internal.layout.ChainOffsets;
import dev.covlda.internal.layout.Shard;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The live values of the units on one machine. Under clumps, abundances count clumps. */
public final class UnitState {
  public final Shard shard;

  /** n[l,k], as [cluster][unit]. */
  public final int[][] abundance;

  /** Its common table holds each unit's log s, where totals are separate. */
  public final ChainOffsets offsets;

  /** Where totals are separate, the sums of the abundances, as [0][unit]. */
  public final int[][] totals;

  /** Its common table holds each unit's log nu, where totals are separate. */
  public final ChainOffsets totalOffsets;

  /**
   * For a move that takes the clumps as its data: those of each block's cells that hold more than
   * one token. Empty without such a move.
   */
  public final int[][] clumps;

  /** Rates, as [cluster][unit], that the next allocation must use in place of drawing its own. */
  public double @Nullable [][] givenRates;

  public UnitState(Shard shard, ChainSpec spec) {
    this.shard = shard;
    abundance = new int[spec.clusters()][shard.units()];
    offsets = new ChainOffsets(spec.clusters(), shard.units());
    totals = new int[1][spec.separateTotals() ? shard.units() : 0];
    totalOffsets = new ChainOffsets(1, shard.units());
    if (spec.separateTotals()) {
      // Made now, since threads share them.
      offsets.common();
      totalOffsets.common();
    }
    clumps = new int[spec.clumped() && spec.hamiltonianPeriod() > 0 ? shard.blocks.length : 0][];
    Arrays.setAll(clumps, block -> shard.blocks[block].largerCounts.clone());
  }

  /** Returns a response's counts, as [part][unit]. */
  public int[][] counts(Response response) {
    return response == Response.TOTAL ? totals : abundance;
  }

  public ChainOffsets offsets(Response response) {
    return response == Response.TOTAL ? totalOffsets : offsets;
  }

  /** Writes some units' abundances as [unit * clusters + cluster]. */
  public void copyByUnit(int firstUnit, int units, int[] out) {
    for (int cluster = 0; cluster < abundance.length; cluster++) {
      for (int unit = 0; unit < units; unit++) {
        out[unit * abundance.length + cluster] = abundance[cluster][firstUnit + unit];
      }
    }
  }

  /** Brings the separate totals of some units in line with their abundances. */
  public void sumTotals(int from, int to) {
    Arrays.fill(totals[0], from, to, 0);
    for (int[] column : abundance) {
      for (int unit = from; unit < to; unit++) {
        totals[0][unit] += column[unit];
      }
    }
  }
}
