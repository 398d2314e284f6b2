package dev.covlda.internal.sampler;

import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.math.Ranking;
import dev.covlda.internal.math.Streams;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One Markov chain. An iteration draws the rates and allocates the tokens, then draws the
 * compositions, then beta and N. Its randomness is a function of the key that it is given.
 */
public final class Chain {
  private static final int ALLOCATION = 0;
  private static final int COMPOSITION = 1;
  private static final int SHARED = 2;
  private static final int GRADIENT = 3;

  /** Iterations that fit the units to given compositions before those may move. */
  private static final int FITTING_ITERATIONS = 20;

  private final ChainSpec spec;
  private final Units units;
  private final Parameters parameters;
  private final CompositionSampler compositions;
  private final RegressionSampler regression;
  private final RandomStream random = new RandomStream();
  private @Nullable Tally tally;
  private final @Nullable GradientMove gradientMove;
  private double blockAcceptance;
  private double gradientAcceptance = Double.NaN;
  private int sinceGradientMove;

  public Chain(ChainSpec spec, Units units, WorkerPool pool) {
    this.spec = spec;
    this.units = units;
    parameters = new Parameters(spec);
    compositions = new CompositionSampler(spec, parameters, pool);
    regression = new RegressionSampler(spec, units, parameters);
    gradientMove =
        spec.gradientMoves()
            ? new GradientMove(spec, (LocalUnits) units, parameters, regression.whitening, pool)
            : null;
  }

  /** Starts from random compositions. */
  public void startAtRandom(long key) {
    int[] none = new int[spec.categories() * spec.clusters()];
    compositions.drawComposition(1, none, Streams.child(key, COMPOSITION));
    scatter(key);
  }

  /** Starts from compositions laid out as [cluster * categories + category]. */
  public void startFrom(float[] composition, long key) {
    parameters.setComposition(composition);
    scatter(key);
    for (int iteration = 0; iteration < FITTING_ITERATIONS; iteration++) {
      allocate(Streams.child(key, -1 - iteration), false, Stage.SETTLE);
      updateRegression(Stage.SETTLE);
    }
  }

  private void scatter(long key) {
    allocate(key, true, Stage.SETTLE);
    for (int step = 0; step < 10; step++) {
      updateRegression(Stage.SETTLE);
    }
  }

  /** Runs one iteration. A chain with given compositions uses those now in its parameters. */
  public void step(long key, Stage stage) {
    gradientAcceptance = Double.NaN;
    if (gradientMove != null
        && stage != Stage.SETTLE
        && gradientMove.ready()
        && ++sinceGradientMove >= spec.gradientPeriod()) {
      sinceGradientMove = 0;
      gradientAcceptance = gradientMove.run(compositions, stage, Streams.child(key, GRADIENT));
      ((LocalUnits) units).giveRates(gradientMove.rates);
    }
    int[] counts = allocate(key, false, stage).categoryCounts;
    random.restart(Streams.child(key, SHARED));
    compositions.observe(counts);
    if (!spec.givenCompositions()) {
      compositions.drawConcentration(stage, random);
      compositions.drawComposition(
          parameters.concentration, counts, Streams.child(key, COMPOSITION));
    }
    updateRegression(stage);
    if (gradientMove != null && stage.tunes()) {
      gradientMove.learnSizes(compositions);
    }
  }

  private Tally allocate(long key, boolean first, Stage stage) {
    tally = units.allocate(new Sweep(Streams.child(key, ALLOCATION), first, stage), parameters);
    return tally;
  }

  private void updateRegression(Stage stage) {
    if (spec.model() == ChainSpec.Model.REGRESSION) {
      blockAcceptance = regression.update(tally(), stage, random);
    }
  }

  /** Puts larger clusters first, as stick-breaking expects. Not an exact move: warm-up only. */
  public void sortBy(double[] sizes) {
    int[] order = Ranking.decreasing(sizes);
    int categories = spec.categories();
    float[] before = parameters.compositionByCluster();
    float[] after = new float[before.length];
    for (int cluster = 0; cluster < order.length; cluster++) {
      System.arraycopy(
          before, order[cluster] * categories, after, cluster * categories, categories);
    }
    parameters.setComposition(after);
    units.permute(order);
  }

  /** Returns each cluster's tokens in the last iteration. */
  public double[] clusterTotals() {
    double[] totals = new double[spec.clusters()];
    for (int cluster = 0; cluster < totals.length; cluster++) {
      totals[cluster] = (double) compositions.total(cluster);
    }
    return totals;
  }

  /** Adds phi to sums laid out as [category * clusters + cluster]. */
  public void addCompositionTo(double[] sums) {
    compositions.addTo(sums);
  }

  public Parameters parameters() {
    return parameters;
  }

  /** Returns the log-likelihood, after an iteration that scores. */
  public double logLikelihood() {
    return tally().logLikelihood;
  }

  /** Returns the log posterior of the tokens' clusters, beta and N, up to a constant. */
  public double logPosterior() {
    return regression.logPosterior()
        + (spec.givenCompositions()
            ? compositions.logChanceGivenComposition(tally().categoryCounts)
            : compositions.logPosterior(parameters.concentration));
  }

  /** Returns the share of Newton proposals accepted in the last iteration. */
  public double blockAcceptance() {
    return blockAcceptance;
  }

  /** Returns the last iteration's chance of accepting a Hamiltonian move, or NaN without one. */
  public double gradientAcceptance() {
    return gradientAcceptance;
  }

  private Tally tally() {
    if (tally == null) {
      throw new IllegalStateException("no iteration has run");
    }
    return tally;
  }

  /** Saves all that later iterations depend on. */
  public void write(DataOutput out) throws IOException {
    parameters.write(out);
    compositions.write(out);
    regression.write(out);
    units.write(out);
    if (gradientMove != null) {
      out.writeInt(sinceGradientMove);
      gradientMove.write(out);
    }
  }

  public void read(DataInput in) throws IOException {
    parameters.read(in);
    compositions.read(in);
    regression.read(in);
    units.read(in);
    if (gradientMove != null) {
      sinceGradientMove = in.readInt();
      gradientMove.read(in);
    }
  }
}
