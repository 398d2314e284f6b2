package dev.covlda.internal.run;

import dev.covlda.internal.math.Ranking;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Draw;
import dev.covlda.internal.state.Move;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.store.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One Markov chain: a list of moves. Its randomness is a function of the keys that it is given. */
public final class Chain {
  private static final int SHARED_STREAM = 2;

  /** Iterations that fit the units to given compositions before those may move. */
  private static final int FITTING_ITERATIONS = 20;

  private static final int FIRST_REGRESSION_STEPS = 10;

  public final ChainState state;
  final Arithmetic arithmetic = new Arithmetic();

  private final Moves moves;
  private boolean stepped;

  public Chain(ChainState state) {
    this.state = state;
    moves = Moves.of(state);
  }

  public List<Move> moves() {
    return moves.all();
  }

  /** Starts from random compositions. */
  public void startAtRandom(long key) {
    moves.compositions().scatter(key);
    scatter(key);
  }

  /** Starts at compositions laid out as [cluster * categories + category]. */
  void startAt(float[] composition, long key) {
    state.parameters.setComposition(composition);
    scatter(key);
  }

  /** Starts at compositions that are worth keeping, and so first fits the units to them. */
  public void startFrom(float[] composition, long key) {
    startAt(composition, key);
    for (int iteration = 0; iteration < FITTING_ITERATIONS; iteration++) {
      long fittingKey = Streams.child(key, -1 - iteration);
      moves.allocation().step(fittingKey, Stage.SETTLE);
      fitUnits(fittingKey);
    }
  }

  private void scatter(long key) {
    moves.allocation().scatter(key);
    for (int step = 0; step < FIRST_REGRESSION_STEPS; step++) {
      fitUnits(key);
    }
  }

  private void fitUnits(long key) {
    moves.all().stream().filter(Move::fitsUnits).forEach(move -> move.step(key, Stage.SETTLE));
  }

  /** Runs one iteration. */
  public void step(long key, Stage stage) {
    if (!stepped) {
      arithmetic.add(state.spec.kernels().description());
      stepped = true;
    }
    state.random.restart(Streams.child(key, SHARED_STREAM));
    for (Move move : moves.all()) {
      move.step(key, stage);
    }
    if (stage.tunes()) {
      moves.all().forEach(Move::tune);
    }
  }

  /** Puts larger clusters first, as stick-breaking expects. Not an exact move: warm-up only. */
  void sortBy(double[] sizes) {
    int[] order = Ranking.decreasing(sizes);
    float[] before = state.parameters.compositionByCluster();
    float[] after = new float[before.length];
    PaperVariables.composition(order.length, state.spec.categories(), false)
        .renumber(before, after, 0, order);
    state.parameters.setComposition(after);
    int[][] abundance = state.localUnits().abundance;
    int[][] unsorted = abundance.clone();
    Arrays.setAll(abundance, cluster -> unsorted[order[cluster]]);
  }

  /** Adds phi, as [category * clusters + cluster], and the clusters' sizes, both in tokens. */
  void addCompositionTo(double[] sums, double[] totals) {
    TokenScale scale = moves.tokenScale();
    moves.compositions().addTo(sums, scale.categorySizes);
    Arrays.setAll(
        totals,
        cluster ->
            totals[cluster]
                + scale.clusterSizes[cluster] * (double) moves.compositions().total(cluster));
  }

  /** Returns all that a draw holds. */
  public List<DrawVariable> variables() {
    ChainSpec spec = state.spec;
    List<DrawVariable> all =
        new ArrayList<>(
            PaperVariables.all(
                spec.settings(),
                spec.clusters(),
                spec.terms(),
                state.units.kept(),
                spec.categories()));
    moves.all().forEach(move -> all.addAll(move.variables()));
    return all;
  }

  /** Writes the state after an iteration that scores. */
  public void record(Draw draw) {
    double logPosterior = 0;
    for (Move move : moves.all()) {
      move.record(draw);
      logPosterior += move.logDensity();
    }
    draw.set(PaperVariables.LOG_POSTERIOR, logPosterior);
  }

  /** Returns all that later iterations depend on. */
  List<Section> sections() {
    List<Section> sections = new ArrayList<>();
    sections.add(arithmetic.section());
    sections.add(Section.of("parameters", state.parameters::write, state.parameters::read));
    moves.all().forEach(move -> sections.addAll(move.sections()));
    return sections;
  }
}
