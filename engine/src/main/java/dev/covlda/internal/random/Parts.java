package dev.covlda.internal.random;

import dev.covlda.internal.layout.DesignRows;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Response;
import java.util.Arrays;

/** Runs a step for each part of a response, side by side, each on a random stream of its own. */
final class Parts {
  /** One part's share of a step. */
  interface Step {
    void run(int part, Workspace work);
  }

  final WorkerPool pool;
  private final int count;
  private final Workspace[] spaces;

  Parts(ChainState state, Response response) {
    pool = state.pool;
    count = state.parameters.of(response).parts;
    Shard shard = state.localUnits().shard;
    DesignRows rows = DesignRows.joining(Arrays.asList(shard.blocks));
    spaces = new Workspace[count == 1 ? 1 : pool.workers()];
    Arrays.setAll(
        spaces,
        worker -> new Workspace(new LevelLikelihood(state, response, rows), shard.randomTerms));
  }

  void each(long key, Step step) {
    pool.run(count, (part, worker) -> step.run(part, restarted(worker, Streams.child(key, part))));
  }

  /** Returns the caller's own scratch space, for work between steps. */
  Workspace serial(long key) {
    return restarted(0, key);
  }

  private Workspace restarted(int worker, long key) {
    spaces[worker].random.restart(key);
    return spaces[worker];
  }
}
