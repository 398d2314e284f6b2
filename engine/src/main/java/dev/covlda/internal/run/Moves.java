package dev.covlda.internal.run;

import dev.covlda.internal.allocate.AllocationMove;
import dev.covlda.internal.gibbs.CompositionMove;
import dev.covlda.internal.gibbs.RegressionMove;
import dev.covlda.internal.hamiltonian.HamiltonianMove;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Move;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.store.Section;
import java.util.ArrayList;
import java.util.List;

/** The moves of a chain, in the order of an iteration. A new move is added here. */
record Moves(List<Move> all, AllocationMove allocation, CompositionMove compositions) {
  private record Idle(List<Section> sections) implements Move {
    @Override
    public void step(long key, Stage stage) {}
  }

  static Moves of(ChainState state) {
    AllocationMove allocation = new AllocationMove(state);
    CompositionMove compositions = new CompositionMove(state);
    RegressionMove regression = new RegressionMove(state);
    List<Move> all = new ArrayList<>();
    if (state.spec.hamiltonianPeriod() > 0) {
      all.add(new HamiltonianMove(state, compositions, regression.whitening));
    }
    all.add(allocation);
    all.add(compositions);
    if (state.spec.mixing() == ChainSpec.Mixing.REGRESSION) {
      all.add(regression);
    } else {
      // It never moves, but format 1 holds its section.
      all.add(new Idle(regression.sections()));
    }
    return new Moves(List.copyOf(all), allocation, compositions);
  }
}
