package dev.covlda.internal.simulate;

import dev.covlda.internal.simulate.Simulation.Stream;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;

/** The square in which a survey's units lie, with its sites, its fields and their effects. */
final class Landscape {
  private static final double SIDE = 1000;
  private static final int UNITS_PER_SITE = 20;
  private static final double SITE_SIDE = 100;
  private static final double EFFECT_SD = 0.6;
  private static final double RANGE = 150;
  private static final double TOTAL_SD = 1;

  private final Simulation truth;
  private final Scenario scenario;
  private final int sites;
  private final @Nullable RandomFields effects;
  private final @Nullable RandomFields covariates;

  Landscape(Simulation truth) {
    this.truth = truth;
    scenario = truth.scenario();
    sites = (scenario.units() - 1) / UNITS_PER_SITE + 1;
    boolean space = scenario.has(Departure.SPACE);
    effects =
        space
            ? RandomFields.rough(truth.stream(Stream.FIELDS, 0), scenario.clusters(), RANGE)
            : null;
    covariates =
        space
            ? RandomFields.smooth(truth.stream(Stream.FIELDS, 1), scenario.covariates(), RANGE)
            : null;
  }

  /** Returns the mean of exp(effects) over all landscapes of a scenario. */
  static double meanFactor(Scenario scenario) {
    int terms = (scenario.has(Departure.GROUPS) ? 1 : 0) + (scenario.has(Departure.SPACE) ? 1 : 0);
    return StrictMath.exp(terms * EFFECT_SD * EFFECT_SD / 2);
  }

  /**
   * Places a unit. Sites take turns, so new units share the sites of the first. Only sites with
   * effects are compact, so that a field alone makes no site's units alike.
   */
  Place place(UniformRandomProvider random, int unit) {
    int site = unit % sites;
    UniformRandomProvider corner = truth.stream(Stream.SITE_POSITIONS, site);
    return new Place(site, coordinate(random, corner), coordinate(random, corner));
  }

  private double coordinate(UniformRandomProvider unit, UniformRandomProvider site) {
    double metres =
        scenario.has(Departure.GROUPS)
            ? site.nextDouble(SIDE - SITE_SIDE) + unit.nextDouble(SITE_SIDE)
            : unit.nextDouble(SIDE);
    return Math.round(metres * 10) / 10.0;
  }

  /** Gives a unit the covariates of its site or its position. With both, they take turns. */
  void replaceCovariates(Place place, double[] row) {
    if (covariates != null) {
      double[] smooth = covariates.at(place.east(), place.north());
      Arrays.setAll(row, covariate -> CovariateLaw.rounded(smooth[covariate]));
    }
    if (scenario.has(Departure.GROUPS)) {
      double[] ofSite = new double[row.length];
      truth.law().drawCovariates(truth.stream(Stream.SITE_COVARIATES, place.site()), ofSite);
      for (int covariate = 0; covariate < row.length; covariate += covariates == null ? 1 : 2) {
        row[covariate] = ofSite[covariate];
      }
    }
  }

  /** Returns the factor on each cluster's abundance that comes of a place's site and position. */
  double[] factors(Place place) {
    double[] factors =
        effects == null ? new double[scenario.clusters()] : effects.at(place.east(), place.north());
    if (scenario.has(Departure.GROUPS)) {
      var normal =
          ZigguratSampler.NormalizedGaussian.of(truth.stream(Stream.SITE_EFFECTS, place.site()));
      Arrays.setAll(factors, cluster -> factors[cluster] + normal.sample());
    }
    return Arrays.stream(factors).map(sum -> StrictMath.exp(EFFECT_SD * sum)).toArray();
  }

  /** Draws a factor of mean 1 for a unit's total. */
  double depth(UniformRandomProvider random) {
    if (!scenario.has(Departure.TOTALS)) {
      return 1;
    }
    double normal = ZigguratSampler.NormalizedGaussian.of(random).sample();
    return StrictMath.exp(TOTAL_SD * normal - TOTAL_SD * TOTAL_SD / 2);
  }
}
