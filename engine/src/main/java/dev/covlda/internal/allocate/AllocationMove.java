package dev.covlda.internal.allocate;

import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Draw;
import dev.covlda.internal.state.Move;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.SweepRequest;
import dev.covlda.internal.store.Section;
import java.util.List;

/** Draws the rates, and gives every token a cluster. */
public record AllocationMove(ChainState state) implements Move {
  private static final int STREAM = 0;

  /** Allocates with all rates equal, for a chain that has no abundances yet. */
  public void scatter(long key) {
    state.allocate(new SweepRequest(Streams.child(key, STREAM), true, Stage.SETTLE));
  }

  @Override
  public void step(long key, Stage stage) {
    state.allocate(new SweepRequest(Streams.child(key, STREAM), false, stage));
  }

  @Override
  public List<Section> sections() {
    return List.of(Section.of("units", state.units::write, state.units::read));
  }

  @Override
  public void record(Draw draw) {
    draw.set(PaperVariables.LOG_LIKELIHOOD, state.logLikelihood);
    draw.offer(PaperVariables.ABUNDANCE, state.units::abundanceByUnit);
  }
}
