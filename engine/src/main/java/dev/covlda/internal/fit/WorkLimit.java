package dev.covlda.internal.fit;

import dev.covlda.Counts;
import dev.covlda.internal.run.ChainFactory;
import dev.covlda.internal.run.Trial;
import dev.covlda.internal.search.ModeRun;
import dev.covlda.internal.settings.Settings;

/**
 * How much --starts auto and --thin auto may spend. Work is counted from the table's shape, in the
 * nominal nanoseconds of {@link FitCost}, so that results repeat on any machine.
 */
record WorkLimit(ChainFactory factory, int clusters) {
  /** At this work for an iteration, a fit is no longer lengthened. */
  private static final double LARGE_ITERATION = 3.5e8;

  /** What one draw may cost, and its most iterations. */
  private record Allowance(double work, int iterations) {
    double over(double iteration) {
      return Math.min(iterations, work / iteration);
    }
  }

  /** Clumps, separate totals and random terms mix slowly. */
  private static final Allowance EXTENDED = new Allowance(3e8, 200);

  /** Among many clusters some always wander, but a few may all settle if they are given time. */
  private static final Allowance OF_FEW_CLUSTERS = new Allowance(1e8, 100);

  private static final int FEW_CLUSTERS = 8;

  /** What one search may spend on its rounds, what the starts may, and what recombining may. */
  private static final double ONE_SEARCH = 1e10;

  private static final double ALL_STARTS = 8e10;
  private static final double COMBINING = 1.7e11;
  private static final int MOST_ROUNDS = 60;
  private static final int MOST_COMBINING_ROUNDS = 300;
  private static final int MOST_STARTS = 16;

  /** A search holds the table several times, and weighs every pair of clusters at each merger. */
  private static final int MOST_SEARCHED_CELLS = 2_000_000;

  private static final int MOST_SEARCHED_CLUSTERS = Trial.MOST_FROM_NOISE;

  /** The cells that the choice of the number of clusters may fit, over all its turns. */
  private static final int CELLS_IN_TURNS = 250_000;

  /** Returns how many of its parts a table can afford to hold out in turn. */
  static int turns(Counts counts, int parts) {
    return Math.max(1, Math.min(parts, CELLS_IN_TURNS / Math.max(1, counts.cells())));
  }

  private double iteration() {
    return FitCost.iterationNanos(factory.counts(), factory.design(), factory.settings(), clusters);
  }

  private double round() {
    return ModeRun.PASSES_IN_ROUND * FitCost.gradientNanos(factory.counts(), clusters);
  }

  boolean extended() {
    Settings settings = factory.settings();
    return settings.clumped()
        || settings.separateTotals()
        || !factory.design().randomTerms().isEmpty();
  }

  /**
   * Returns the iterations for each draw, over all rounds. Without an allowance, a table that is
   * four times the size gets half as many.
   */
  double iterationsPerDraw() {
    double usual = Math.sqrt(LARGE_ITERATION / iteration());
    if (extended()) {
      return Math.max(usual, EXTENDED.over(iteration()));
    }
    return clusters <= FEW_CLUSTERS ? Math.max(usual, OF_FEW_CLUSTERS.over(iteration())) : usual;
  }

  /** A search climbs the paper's model, whose peaks on clumped counts follow the noise of cells. */
  static boolean searches(Settings settings, long cells, int clusters) {
    return !settings.clumped()
        && clusters > 1
        && clusters <= MOST_SEARCHED_CLUSTERS
        && cells <= MOST_SEARCHED_CELLS;
  }

  /** Returns the rounds of one search, or 0 where starts must begin at random. */
  int rounds() {
    return searches(factory.settings(), factory.counts().cells(), clusters)
        ? (int) Math.min(MOST_ROUNDS, ONE_SEARCH / round())
        : 0;
  }

  int combiningRounds() {
    return (int) Math.min(MOST_COMBINING_ROUNDS, COMBINING / round());
  }

  /** Returns the most independent starts. */
  int starts() {
    double one = factory.settings().startLength() * iteration() + rounds() * round();
    return (int) Math.max(rounds() == 0 ? 8 : 6, Math.min(MOST_STARTS, ALL_STARTS / one));
  }
}
