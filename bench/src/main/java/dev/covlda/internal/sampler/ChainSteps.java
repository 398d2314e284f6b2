package dev.covlda.internal.sampler;

import dev.covlda.internal.math.RandomStream;

/**
 * A warmed-up chain whose steps can be run one at a time. It is here to reach the package's parts.
 */
public final class ChainSteps {
  private final LocalUnits units;
  private final Chain chain;
  private final CompositionSampler compositions;
  private final RegressionSampler regression;
  private final GradientMove gradientMove;
  private final RandomStream random = new RandomStream();
  private final Tally tally;
  private long key;

  public ChainSteps(Shard shard, ChainSpec spec, WorkerPool pool, int warmup) {
    units = new LocalUnits(shard, spec, pool);
    chain = new Chain(spec, units, pool);
    chain.startAtRandom(key++);
    for (int iteration = 0; iteration < warmup; iteration++) {
      chain.step(key++, iteration < warmup / 4 ? Stage.SETTLE : Stage.ADAPT);
    }
    tally = allocate();
    compositions = new CompositionSampler(spec, chain.parameters(), pool);
    drawCompositions();
    regression = new RegressionSampler(spec, units, chain.parameters());
    regression.update(tally, Stage.ADAPT, random);
    gradientMove = new GradientMove(spec, units, chain.parameters(), regression.whitening, pool);
    gradientMove.learnSizes(compositions);
  }

  /** Runs a whole iteration, as for a kept draw. */
  public double iterate() {
    chain.step(key++, Stage.KEEP);
    return chain.logLikelihood() + chain.logPosterior();
  }

  /** Draws the rates, allocates the tokens, and keeps the books. */
  public Tally allocate() {
    return units.allocate(new Sweep(key++, false, Stage.KEEP), chain.parameters());
  }

  public void drawCompositions() {
    compositions.observe(tally.categoryCounts);
    compositions.drawConcentration(Stage.KEEP, random);
    compositions.drawComposition(chain.parameters().concentration, tally.categoryCounts, key++);
  }

  public double updateRegression() {
    return regression.update(tally, Stage.KEEP, random);
  }

  /** Makes one Hamiltonian move, which keeps tuning so that its length is a realistic one. */
  public double moveByGradient() {
    return gradientMove.run(compositions, Stage.ADAPT, key++);
  }
}
