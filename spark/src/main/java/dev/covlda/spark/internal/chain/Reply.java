package dev.covlda.spark.internal.chain;

import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Tally;
import dev.covlda.spark.internal.cluster.PairwiseSum;
import java.io.Serializable;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What some partitions answer in a round. Replies merge to the same bits in any order. */
final class Reply implements Serializable {
  private static final long serialVersionUID = 1L;

  final PairwiseSum sums;

  /** What cannot be added up, by partition. */
  final SortedMap<Integer, Serializable> pieces = new TreeMap<>();

  /** The tasks that ran on another executor than their own. */
  int strays;

  /** The partitions that were not in memory in the chain's state. */
  int built;

  private @Nullable Tally counts;

  Reply(int partitions) {
    sums = new PairwiseSum(partitions);
  }

  void addCounts(ChainSpec spec, Tally tally) {
    if (counts == null) {
      counts = new Tally(spec);
    }
    counts.addCounts(tally);
  }

  Tally counts() {
    return Objects.requireNonNull(counts);
  }

  Reply merge(Reply other) {
    sums.add(other.sums);
    pieces.putAll(other.pieces);
    strays += other.strays;
    built += other.built;
    if (other.counts != null) {
      counts().addCounts(other.counts);
    }
    return this;
  }
}
