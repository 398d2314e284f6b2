package dev.covlda.spark.internal.chain;

import dev.covlda.internal.allocate.LocalUnits;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.SweepRequest;
import dev.covlda.internal.state.Tally;
import dev.covlda.spark.internal.cluster.Bytes;
import dev.covlda.spark.internal.cluster.Rounds;
import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A partition that stays on an executor between rounds. It is only a cache: every round brings the
 * chain's {@link History}, and a partition that is absent, or elsewhere in that history, is built
 * again to the same values. So a task may be lost, repeated or moved.
 */
final class Resident {
  static final Map<Key, Resident> HELD = new ConcurrentHashMap<>();

  record Key(String site, int partition) {}

  /** What a round wants of each partition. */
  interface Question extends Serializable {
    void answer(Resident resident, Reply reply);
  }

  final int partition;
  private @Nullable Layout layout;
  private @Nullable State state;

  private static final class State {
    final String chain;
    final LocalUnits units;
    long sweeps;
    boolean hasMeans;
    @Nullable Tally tally;

    State(String chain, LocalUnits units) {
      this.chain = chain;
      this.units = units;
    }
  }

  private Resident(int partition) {
    this.partition = partition;
  }

  /** Runs one task of a round. */
  static Reply serve(Site site, Rounds.Share share, History history, Question question) {
    String arithmetic = SparkPlacement.describe(history.spec().kernels());
    if (!arithmetic.equals(site.arithmetic())) {
      throw new IllegalStateException(
          "an executor has joined whose arithmetic is "
              + arithmetic
              + ", not "
              + site.arithmetic());
    }
    keepOnly(site.id(), share.executorFirst(), share.executorEnd());
    Parameters[] decoded = new Parameters[history.since().size()];
    IntFunction<Parameters> parameters =
        entry -> {
          if (decoded[entry] == null) {
            decoded[entry] = Bytes.read(history.since().get(entry).parameters().value());
          }
          return decoded[entry];
        };
    Reply reply = new Reply(site.partitions());
    for (int partition = share.first(); partition < share.end(); partition++) {
      Resident resident =
          HELD.computeIfAbsent(new Key(site.id(), partition), key -> new Resident(key.partition));
      synchronized (resident) {
        resident.catchUp(site, history, parameters);
        question.answer(resident, reply);
      }
    }
    return reply;
  }

  /** Lets go of a fit's partitions outside a range, which other executors now serve. */
  static void keepOnly(String site, int first, int end) {
    HELD.keySet()
        .removeIf(key -> key.site.equals(site) && (key.partition < first || key.partition >= end));
  }

  private void catchUp(Site site, History history, IntFunction<Parameters> parameters) {
    State live = state;
    // A sweep that fails half-way must leave nothing behind.
    state = null;
    if (live == null
        || !live.chain.equals(history.chain())
        || live.sweeps < history.saved()
        || live.sweeps > history.sweeps()) {
      live = restore(site, history);
    }
    for (; live.sweeps < history.sweeps(); live.sweeps++) {
      int entry = (int) (live.sweeps - history.saved());
      SweepRequest sweep = history.since().get(entry).sweep();
      SweepRequest own =
          new SweepRequest(Streams.child(sweep.key(), partition), sweep.first(), sweep.stage());
      live.tally = live.units.allocate(own, parameters.apply(entry));
      live.hasMeans |= sweep.stage() == Stage.KEEP;
    }
    state = live;
  }

  private State restore(Site site, History history) {
    if (layout == null) {
      layout = Layout.load(site.table(), partition);
    }
    State restored =
        new State(
            history.chain(), new LocalUnits(layout.shard(), history.spec(), new WorkerPool(1)));
    restored.sweeps = history.saved();
    String snapshot = history.snapshot();
    if (snapshot != null) {
      restored.hasMeans =
          new Snapshot(site.states().resolve(snapshot)).load(partition, restored.units);
    }
    return restored;
  }

  LocalUnits units() {
    return Objects.requireNonNull(state).units;
  }

  /** Returns what the last sweep counted. */
  Tally tally() {
    return Objects.requireNonNull(Objects.requireNonNull(state).tally);
  }

  int[] sampled() {
    return Objects.requireNonNull(layout).sampled();
  }

  void save(Snapshot snapshot) {
    snapshot.save(partition, units(), Objects.requireNonNull(state).hasMeans);
  }
}
