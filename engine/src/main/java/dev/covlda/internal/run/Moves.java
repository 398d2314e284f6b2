package dev.covlda.internal.run;

import dev.covlda.internal.allocate.AllocationMove;
import dev.covlda.internal.gibbs.ClumpingMove;
import dev.covlda.internal.gibbs.CommonShiftMove;
import dev.covlda.internal.gibbs.CompositionMove;
import dev.covlda.internal.gibbs.RegressionMove;
import dev.covlda.internal.hamiltonian.HamiltonianMove;
import dev.covlda.internal.random.RandomEffectsMove;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Move;
import dev.covlda.internal.state.Response;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.store.Section;
import java.util.ArrayList;
import java.util.List;

/** The moves of a chain, in the order of an iteration. A new move is added here. */
record Moves(
    List<Move> all,
    AllocationMove allocation,
    CompositionMove compositions,
    TokenScale tokenScale) {
  private record Idle(List<Section> sections) implements Move {
    @Override
    public void step(long key, Stage stage) {}
  }

  static Moves of(ChainState state) {
    ChainSpec spec = state.spec;
    AllocationMove allocation = new AllocationMove(state);
    CompositionMove compositions = new CompositionMove(state);
    RegressionMove regression = new RegressionMove(state, Response.CLUSTERS);
    TokenScale tokenScale = new TokenScale(state);
    List<Move> all = new ArrayList<>();
    // Both of these leave something for the allocation to finish.
    if (spec.hamiltonianPeriod() > 0) {
      all.add(new HamiltonianMove(state, compositions, regression.whitening));
    }
    if (spec.separateTotals()) {
      all.add(new CommonShiftMove(state));
    }
    all.add(allocation);
    all.add(compositions);
    if (spec.clumped()) {
      all.add(new ClumpingMove(state));
    }
    boolean randomTerms =
        state.units.here().filter(units -> !units.shard.randomTerms.isEmpty()).isPresent();
    for (Response response : spec.responses()) {
      if (randomTerms) {
        all.add(new RandomEffectsMove(state, response));
      }
      all.add(response == Response.CLUSTERS ? regression : new RegressionMove(state, response));
    }
    if (spec.responses().isEmpty()) {
      // Stick-breaking has no regression, but format 1 holds the section of one.
      all.add(new Idle(regression.sections()));
    }
    all.add(tokenScale);
    return new Moves(List.copyOf(all), allocation, compositions, tokenScale);
  }
}
