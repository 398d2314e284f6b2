package dev.covlda.spark.internal.chain;

import dev.covlda.internal.allocate.LocalUnits;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.SweepRequest;
import dev.covlda.internal.state.Tally;
import java.io.Serializable;
import java.util.Objects;
import java.util.function.IntFunction;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.jspecify.annotations.Nullable;

/**
 * A partition that stays on an executor between rounds. It is only a cache: every round brings the
 * chain's {@link History}, and a partition that is absent, or behind that history, is built again
 * to the same values. So a task may be lost, repeated or moved.
 */
final class Resident {
  /** What a round wants of each partition. */
  interface Question extends Serializable {
    void answer(Resident resident, Reply reply);
  }

  final int partition;
  private @Nullable Layout layout;
  private @Nullable State state;
  private long lastRound;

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

  Resident(int partition) {
    this.partition = partition;
  }

  /**
   * Brings the partition to the end of a history, and answers.
   *
   * @param parameters those of each of the history's sweeps
   * @throws TaskKilledException if the task's answer is no longer wanted
   */
  synchronized void serve(Site site, Round round, IntFunction<Parameters> parameters, Reply reply) {
    // The loser of a race between two attempts may outlive its round, and must not wind us back.
    if (round.number() < lastRound) {
      throw new TaskKilledException("its round is over");
    }
    lastRound = round.number();
    stopIfKilled();
    History history = round.history();
    if (state == null || !state.chain.equals(history.chain()) || state.sweeps < history.saved()) {
      // Memory may not hold both.
      state = null;
      state = restore(site, history);
      reply.built++;
    }
    State live = state;
    for (; live.sweeps < history.sweeps(); live.sweeps++) {
      stopIfKilled();
      int entry = (int) (live.sweeps - history.saved());
      Parameters given = parameters.apply(entry);
      SweepRequest sweep = history.since().get(entry).sweep();
      SweepRequest own =
          new SweepRequest(Streams.child(sweep.key(), partition), sweep.first(), sweep.stage());
      // A sweep that fails half-way must leave nothing behind.
      state = null;
      live.tally = live.units.allocate(own, given);
      live.hasMeans |= sweep.stage() == Stage.KEEP;
      state = live;
    }
    round.question().answer(this, reply);
  }

  /** A killed task that went on would keep its core from the executor's own next task. */
  private static void stopIfKilled() {
    TaskContext task = TaskContext.get();
    if (task != null && task.isInterrupted()) {
      throw new TaskKilledException("it was killed");
    }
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
