package dev.covlda.spark.internal.chain;

import dev.covlda.spark.internal.cluster.Rounds;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.Map;

/**
 * The partitions in one executor's memory.
 *
 * <p>It holds those that were dealt to it. Speculation, a retry or {@code spark.locality.wait} can
 * also bring it another executor's task. That task's partitions are guests: they displace nothing,
 * and stay only while Java has no other use for their memory. So a stray task needs room for one
 * partition at a time, and one that keeps straying is not built again in every round.
 */
final class PartitionCache {
  static final PartitionCache OF_THIS_EXECUTOR = new PartitionCache();

  private record Key(String site, int partition) {}

  private final Map<Key, SoftReference<Resident>> known = new HashMap<>();

  /** Keeps the executor's own partitions from being collected. */
  private final Map<Key, Resident> own = new HashMap<>();

  /** Learns the present deal from a task at home. Partitions that went elsewhere become guests. */
  synchronized void settle(String site, Rounds.Share share) {
    own.keySet()
        .removeIf(
            key ->
                key.site.equals(site)
                    && (key.partition < share.executorFirst()
                        || key.partition >= share.executorEnd()));
  }

  /** Returns a partition, which is empty if it was not in memory. */
  synchronized Resident get(String site, int partition, boolean atHome) {
    Key key = new Key(site, partition);
    SoftReference<Resident> held = known.get(key);
    Resident resident = held == null ? null : held.get();
    if (resident == null) {
      resident = new Resident(partition);
      known.put(key, new SoftReference<>(resident));
    }
    if (atHome) {
      own.put(key, resident);
    }
    return resident;
  }

  /** Lets go of all of a fit's partitions. */
  synchronized void release(String site) {
    known.keySet().removeIf(key -> key.site.equals(site));
    own.keySet().removeIf(key -> key.site.equals(site));
  }

  /** Lets go of one partition, as the loss of the executor would. Returns whether it was held. */
  synchronized boolean lose(int partition) {
    own.keySet().removeIf(key -> key.partition == partition);
    return known.keySet().removeIf(key -> key.partition == partition);
  }

  /** Returns how many partitions Java cannot collect. */
  synchronized int pinned() {
    return own.size();
  }
}
