package dev.covlda.internal.state;

import dev.covlda.internal.layout.ChainOffsets;
import dev.covlda.internal.layout.Shard;
import org.jspecify.annotations.Nullable;

/** The live values of the units on one machine. */
public final class UnitState {
  public final Shard shard;

  /** n[l,k], as [cluster][unit]. */
  public final int[][] abundance;

  public final ChainOffsets offsets;

  /** Rates, as [cluster][unit], that the next allocation must use in place of drawing its own. */
  public double @Nullable [][] givenRates;

  public UnitState(Shard shard, ChainSpec spec) {
    this.shard = shard;
    abundance = new int[spec.clusters()][shard.units()];
    offsets = new ChainOffsets(spec.clusters(), shard.units());
  }
}
