package dev.covlda.internal.allocate;

import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A kernel that moves one token at a time with g integrated out, and so remembers its tokens. */
interface TokenSweep {
  /** Returns the sweep that a chain's update needs, if any. */
  static @Nullable TokenSweep of(Shard shard, ChainSpec spec) {
    return switch (spec.update()) {
      case BLOCKED -> null;
      case COLLAPSED -> new CollapsedSweep(shard, spec);
      case PUBLISHED -> new PublishedSweep(shard, spec);
    };
  }

  /** Gives every token a first cluster. */
  void scatter(Parameters parameters, RateSampler rates, RandomStream random);

  /** Rebuilds both tables of counts from the tokens. */
  void count(int[][] abundance, int[] categoryCounts);

  /** Moves every token once, and brings both tables of counts up to date. */
  void sweep(
      Parameters parameters,
      RateSampler rates,
      RandomStream random,
      int[][] abundance,
      int[] categoryCounts);

  void write(DataOutput out) throws IOException;

  void read(DataInput in) throws IOException;
}
