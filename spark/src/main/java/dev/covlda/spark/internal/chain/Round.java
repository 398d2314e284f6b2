package dev.covlda.spark.internal.chain;

import dev.covlda.internal.state.Parameters;
import dev.covlda.spark.internal.cluster.Bytes;
import dev.covlda.spark.internal.cluster.Rounds;
import java.io.Serializable;
import java.util.function.IntFunction;

/**
 * One question to every partition of a chain.
 *
 * @param number grows with each round of a fit
 */
record Round(long number, History history, Resident.Question question) implements Serializable {
  /** Runs one task, on the executor that has this id and this cache. */
  Reply serve(Site site, Rounds.Share share, String executor, PartitionCache cache) {
    String arithmetic = SparkPlacement.describe(history.spec().kernels());
    if (!arithmetic.equals(site.arithmetic())) {
      throw new IllegalStateException(
          "an executor has joined whose arithmetic is "
              + arithmetic
              + ", not "
              + site.arithmetic());
    }
    boolean atHome = share.executor().equals(executor);
    if (atHome) {
      cache.settle(site.id(), share);
    }
    Parameters[] decoded = new Parameters[history.since().size()];
    IntFunction<Parameters> parameters =
        entry -> {
          if (decoded[entry] == null) {
            decoded[entry] = Bytes.read(history.since().get(entry).parameters().value());
          }
          return decoded[entry];
        };
    Reply reply = new Reply(site.partitions());
    reply.strays = atHome ? 0 : 1;
    for (int partition = share.first(); partition < share.end(); partition++) {
      cache.get(site.id(), partition, atHome).serve(site, this, parameters, reply);
    }
    return reply;
  }
}
