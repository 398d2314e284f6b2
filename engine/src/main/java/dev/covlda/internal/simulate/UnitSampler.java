package dev.covlda.internal.simulate;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AliasMethodDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.jspecify.annotations.Nullable;

/** Draws units one after another, in memory that does not grow with their number. */
public final class UnitSampler {
  private final Simulation truth;
  private final Landscape landscape;
  private final UniformRandomProvider random;
  private final UniformRandomProvider unrelated;
  private final UniformRandomProvider placing;

  /** Null where every clump is one token. */
  private final @Nullable ClumpSizes sizes;

  private final DiscreteSampler[] categoryOfClump;
  private final double[] clumpsPerToken;
  private final int[] tally;
  private final int[] present;
  private int drawn;

  /**
   * One unit.
   *
   * @param factors what its site and position multiply each cluster's expected abundance by
   * @param abundance its true tokens of each cluster
   * @param categories those it holds, ascending
   * @param counts the count of each of those
   */
  public record Unit(
      double[] covariates,
      Place place,
      double[] factors,
      int[] abundance,
      int[] categories,
      int[] counts) {}

  UnitSampler(Simulation truth, int batch) {
    this.truth = truth;
    Scenario scenario = truth.scenario();
    landscape = new Landscape(truth);
    random = truth.stream(Simulation.Stream.UNITS, batch);
    unrelated = truth.stream(Simulation.Stream.UNRELATED_COVARIATES, batch);
    placing = truth.stream(Simulation.Stream.PLACES, batch);
    sizes =
        scenario.has(Departure.CLUMPS)
            ? new ClumpSizes(truth.stream(Simulation.Stream.CLUMPS, 0), scenario.categories())
            : null;
    categoryOfClump = new DiscreteSampler[scenario.clusters()];
    clumpsPerToken = new double[scenario.clusters()];
    for (int cluster = 0; cluster < categoryOfClump.length; cluster++) {
      double[] composition = truth.composition()[cluster];
      double[] weights = sizes == null ? composition : sizes.perToken(composition);
      categoryOfClump[cluster] = AliasMethodDiscreteSampler.of(random, weights);
      clumpsPerToken[cluster] = sizes == null ? 1 : Arrays.stream(weights).sum();
    }
    tally = new int[scenario.categories()];
    present = new int[tally.length];
  }

  /**
   * Draws the next unit.
   *
   * @throws IllegalArgumentException if its total does not fit in an int
   */
  public Unit next() {
    double[] covariates = new double[truth.scenario().covariates()];
    truth.law().drawCovariates(random, covariates);
    Place place = landscape.place(placing, drawn++);
    landscape.replaceCovariates(place, covariates);
    double[] factors = landscape.factors(place);
    int[] clumps = drawClumps(covariates, factors);
    int[] abundance = new int[clumps.length];
    int cells = 0;
    long total = 0;
    for (int cluster = 0; cluster < clumps.length; cluster++) {
      for (int clump = 0; clump < clumps[cluster]; clump++) {
        int category = categoryOfClump[cluster].sample();
        int tokens = sizes == null ? 1 : sizes.draw(random, category);
        total += tokens;
        requireFits((double) total);
        if (tally[category] == 0) {
          present[cells++] = category;
        }
        tally[category] += tokens;
        abundance[cluster] += tokens;
      }
    }
    int[] categories = Arrays.copyOf(present, cells);
    Arrays.sort(categories);
    int[] counts = new int[cells];
    for (int cell = 0; cell < cells; cell++) {
      counts[cell] = tally[categories[cell]];
      tally[categories[cell]] = 0;
    }
    if (truth.hasUnrelatedCovariates()) {
      CovariateLaw.NORMAL.drawCovariates(unrelated, covariates);
    }
    return new Unit(covariates, place, factors, abundance, categories, counts);
  }

  private int[] drawClumps(double[] covariates, double[] factors) {
    int[] clumps = new int[factors.length];
    double depth = landscape.depth(random);
    double total = 0;
    for (int cluster = 0; cluster < clumps.length; cluster++) {
      double mean =
          truth.rate(cluster, covariates) * factors[cluster] * depth * clumpsPerToken[cluster];
      double count =
          CountDraws.count(random, CountDraws.rate(random, mean, truth.scenario().dispersion()));
      clumps[cluster] = (int) count;
      total += count;
    }
    requireFits(total);
    return clumps;
  }

  private static void requireFits(double total) {
    if (total > Integer.MAX_VALUE) {
      throw new IllegalArgumentException(
          "a unit drew over 2,147,483,647 tokens: lower tokens-per-unit or raise dispersion");
    }
  }
}
