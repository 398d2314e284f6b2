package dev.covlda.spark.internal.chain;

import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.SweepRequest;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * All that any executor needs to bring any partition to a chain's present state.
 *
 * @param chain names this chain among those that an executor has seen
 * @param snapshot the folder of the last saved state, or null before the first
 * @param saved the sweeps up to that state
 * @param since the sweeps after it
 */
record History(
    String chain, ChainSpec spec, @Nullable String snapshot, long saved, List<Entry> since)
    implements Serializable {

  /** One sweep, and the bytes of the parameters that it was given. */
  record Entry(SweepRequest sweep, Broadcast<byte[]> parameters) implements Serializable {}

  long sweeps() {
    return saved + since.size();
  }
}
