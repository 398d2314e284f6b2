package dev.covlda.internal.simulate;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AliasMethodDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;

/** Draws units one after another, in memory that does not grow with their number. */
public final class UnitSampler {
  private final Simulation truth;
  private final UniformRandomProvider random;
  private final UniformRandomProvider unrelated;
  private final DiscreteSampler[] categoryOfToken;
  private final int[] tally;
  private final int[] present;

  /**
   * One unit.
   *
   * @param abundance its true tokens of each cluster
   * @param categories those it holds, ascending
   * @param counts the count of each of those
   */
  public record Unit(double[] covariates, int[] abundance, int[] categories, int[] counts) {}

  UnitSampler(Simulation truth, int batch) {
    this.truth = truth;
    random = truth.stream(Simulation.Stream.UNITS, batch);
    unrelated = truth.stream(Simulation.Stream.UNRELATED_COVARIATES, batch);
    categoryOfToken =
        Arrays.stream(truth.composition())
            .map(weights -> AliasMethodDiscreteSampler.of(random, weights))
            .toArray(DiscreteSampler[]::new);
    tally = new int[truth.scenario().categories()];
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
    int[] abundance = drawAbundance(covariates);
    int cells = 0;
    for (int cluster = 0; cluster < abundance.length; cluster++) {
      for (int token = 0; token < abundance[cluster]; token++) {
        int category = categoryOfToken[cluster].sample();
        if (tally[category]++ == 0) {
          present[cells++] = category;
        }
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
    return new Unit(covariates, abundance, categories, counts);
  }

  private int[] drawAbundance(double[] covariates) {
    int[] abundance = new int[categoryOfToken.length];
    double total = 0;
    for (int cluster = 0; cluster < abundance.length; cluster++) {
      double mean = truth.rate(cluster, covariates);
      double tokens =
          CountDraws.count(random, CountDraws.rate(random, mean, truth.scenario().dispersion()));
      abundance[cluster] = (int) tokens;
      total += tokens;
    }
    if (total > Integer.MAX_VALUE) {
      throw new IllegalArgumentException(
          "a unit drew over 2,147,483,647 tokens: lower tokens-per-unit or raise dispersion");
    }
    return abundance;
  }
}
