package dev.covlda.internal.simulate;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What to simulate. Start from {@link #paper} or {@link #random} and change what differs. Errors
 * name a setting as its flag does.
 *
 * @param tokensPerUnit the expected total of a unit; null leaves the intercepts near 1.8
 * @param concentration of the Dirichlet that compositions are drawn from
 * @param departures the ways in which the data break the paper's model
 */
public record Scenario(
    Preset preset,
    int units,
    int categories,
    int clusters,
    int covariates,
    @Nullable Double tokensPerUnit,
    double dispersion,
    double concentration,
    Set<Departure> departures) {

  /** A concentration that spreads each cluster over most categories. */
  public static final double DENSE = 1;

  /** A concentration that leaves each cluster a few common categories. */
  public static final double SPARSE = 0.1;

  /** How covariates and slopes arise. */
  public enum Preset {
    /**
     * The paper's first design. Each cluster has slope 1 on one covariate, 60% of the units hold
     * almost one cluster only, and each cluster has two categories to itself.
     */
    PAPER_1,
    /** Its second: the same counts, beside covariates that have nothing to do with them. */
    PAPER_2,
    /** Standard normal covariates, with normal slopes on all of them. */
    RANDOM,
    /** Units with sites and positions. Covariates are standard normal, and half the slopes 0. */
    SURVEY
  }

  public Scenario {
    require(units >= 1, "units must be at least 1");
    require(clusters >= 1 && clusters <= 1000, "clusters must be from 1 to 1000");
    require(categories >= 1, "categories must be at least 1");
    require(
        (long) clusters * categories <= 200_000_000,
        "clusters times --categories must be at most 200000000");
    require(covariates >= 0 && covariates <= 1000, "covariates must be from 0 to 1000");
    require(
        tokensPerUnit == null || (tokensPerUnit > 0 && tokensPerUnit <= 1e7),
        "tokens-per-unit must be above 0 and at most 10000000");
    require(dispersion >= 0.01 && dispersion <= 1e6, "dispersion must be from 0.01 to 1000000");
    require(
        concentration >= 0.01 && concentration <= 1e6,
        "compositions must have a concentration from 0.01 to 1000000");
    require(
        departures.isEmpty() || preset == Preset.SURVEY,
        "with needs --preset survey, whose units have sites and positions");
    departures = Set.copyOf(departures);
  }

  /** Describes data from the paper's model. */
  public Scenario(
      Preset preset,
      int units,
      int categories,
      int clusters,
      int covariates,
      @Nullable Double tokensPerUnit,
      double dispersion,
      double concentration) {
    this(
        preset,
        units,
        categories,
        clusters,
        covariates,
        tokensPerUnit,
        dispersion,
        concentration,
        Set.of());
  }

  /** Returns the paper's first design: 1,000 units, 100 categories, 4 clusters and covariates. */
  public static Scenario paper() {
    return new Scenario(Preset.PAPER_1, 1000, 100, 4, 4, null, 20, DENSE);
  }

  /** Returns sparse compositions and random slopes, at any size. */
  public static Scenario random(
      int units, int categories, int clusters, int covariates, double tokensPerUnit) {
    return new Scenario(
        Preset.RANDOM, units, categories, clusters, covariates, tokensPerUnit, 5, SPARSE);
  }

  /** Returns a survey with four covariates, 100 tokens to a unit and a dispersion of 5. */
  public static Scenario survey(
      int units, int categories, int clusters, Set<Departure> departures) {
    return new Scenario(Preset.SURVEY, units, categories, clusters, 4, 100.0, 5, DENSE, departures);
  }

  public boolean has(Departure departure) {
    return departures.contains(departure);
  }

  public Scenario withPreset(Preset preset) {
    return new Scenario(
        preset,
        units,
        categories,
        clusters,
        covariates,
        tokensPerUnit,
        dispersion,
        concentration,
        departures);
  }

  public Scenario withSize(int units, int categories, int clusters, int covariates) {
    return new Scenario(
        preset,
        units,
        categories,
        clusters,
        covariates,
        tokensPerUnit,
        dispersion,
        concentration,
        departures);
  }

  public Scenario withDispersion(double dispersion) {
    return new Scenario(
        preset,
        units,
        categories,
        clusters,
        covariates,
        tokensPerUnit,
        dispersion,
        concentration,
        departures);
  }

  public Scenario withConcentration(double concentration) {
    return new Scenario(
        preset,
        units,
        categories,
        clusters,
        covariates,
        tokensPerUnit,
        dispersion,
        concentration,
        departures);
  }

  private static void require(boolean holds, String rule) {
    if (!holds) {
      throw new IllegalArgumentException(rule);
    }
  }
}
