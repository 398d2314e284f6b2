package dev.covlda.bench.jmh;

import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.run.Chain;
import dev.covlda.internal.state.Draw;
import dev.covlda.internal.state.Move;
import dev.covlda.internal.state.Stage;

/** A warmed-up chain whose moves can be made one at a time. */
final class ChainSteps {
  private final Chain chain;
  private final Draw draw;
  private long key;

  ChainSteps(Chain chain, int warmup) {
    this.chain = chain;
    draw = new Draw(new DrawLayout(chain.variables()));
    chain.startAtRandom(key++);
    for (int iteration = 0; iteration < warmup; iteration++) {
      chain.step(key++, iteration < warmup / 4 ? Stage.SETTLE : Stage.ADAPT);
    }
  }

  /** Runs a whole iteration, as for a kept draw. */
  double[] iterate() {
    chain.step(key++, Stage.KEEP);
    chain.record(draw);
    return draw.row();
  }

  /** Makes the chain's moves of one kind, if it has any. */
  void make(Class<? extends Move> kind) {
    for (Move move : chain.moves()) {
      if (kind.isInstance(move)) {
        move.step(key++, Stage.KEEP);
      }
    }
  }
}
