package dev.covlda.internal.fit;

import dev.covlda.GradientMoves;
import dev.covlda.HeldOut;
import dev.covlda.internal.allocate.HiddenCells;
import dev.covlda.internal.allocate.LocalUnits;
import dev.covlda.internal.layout.HeldOutCells;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.predict.HeldOutScore;
import dev.covlda.internal.predict.TokenSplit;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.Runner;
import dev.covlda.internal.run.Trial;
import dev.covlda.internal.settings.Settings;
import java.util.stream.IntStream;

/** A table with a part held out, on which trials are run and then scored. */
interface Validation {
  /** A trial's end, and how well it predicts what was held out. */
  record Scored(Trial.Outcome outcome, HeldOutScore score) {}

  /** Returns whether both parts hold something. */
  boolean usable();

  /** Runs a trial, whose orders must keep its units. */
  Scored run(int clusters, Trial.Orders orders, Runner runner, WorkerPool pool);

  /** Holds out about this share, of whatever the settings ask for. Each turn holds out another. */
  static Validation of(ChainFactory whole, double share, long key, int turn) {
    return whole.settings().get(Settings.HELD_OUT) == HeldOut.CELLS
        ? OfCells.of(whole, HeldOutCells.of(whole.counts(), (int) Math.round(1 / share), key, turn))
        : OfTokens.of(whole, TokenSplit.of(whole.counts(), share, key, turn));
  }

  /** Scores the log probability of a token. */
  record OfTokens(TokenSplit split, ChainFactory training) implements Validation {
    static OfTokens of(ChainFactory whole, TokenSplit split) {
      return new OfTokens(
          split,
          ChainFactory.of(split.training(), whole.design(), whole.settings(), whole.kernels()));
    }

    @Override
    public boolean usable() {
      return split.training().tokens() > 0 && split.heldOut().tokens() > 0;
    }

    @Override
    public Scored run(int clusters, Trial.Orders orders, Runner runner, WorkerPool pool) {
      Trial trial = Trial.ofRegression(training, clusters, orders, runner.store(), pool);
      Trial.Outcome outcome = trial.complete(runner);
      return new Scored(outcome, HeldOutScore.of(split.training(), trial.means(), split.heldOut()));
    }
  }

  /** Scores the log probability of a cell. */
  record OfCells(HeldOutCells split, ChainFactory whole, Shard shard) implements Validation {
    static OfCells of(ChainFactory whole, HeldOutCells split) {
      return new OfCells(
          split,
          whole,
          new Shard(
              split.training(),
              whole.design(),
              whole.scaling(),
              whole.settings().separateTotals()));
    }

    @Override
    public boolean usable() {
      return split.training().tokens() > 0 && split.hidden().tokens() > 0;
    }

    @Override
    public Scored run(int clusters, Trial.Orders orders, Runner runner, WorkerPool pool) {
      HiddenCells hidden = new HiddenCells(split, whole.regression(clusters));
      // The Hamiltonian move would take the hidden cells for zeros.
      Settings settings = whole.settings().with(Settings.GRADIENT_MOVES, GradientMoves.OFF);
      ChainFactory training =
          new ChainFactory(
              split.training(),
              whole.design(),
              settings,
              whole.scaling(),
              whole.kernels(),
              (slot, spec, workers) -> new LocalUnits(shard, spec, workers, hidden));
      Trial.Outcome outcome =
          Trial.ofRegression(training, clusters, orders, runner.store(), pool).complete(runner);
      return new Scored(
          outcome,
          new HeldOutScore(
              IntStream.range(0, shard.units()).mapToDouble(hidden::logProbability).toArray(),
              IntStream.range(0, shard.units()).mapToLong(hidden::cells).toArray()));
    }
  }
}
