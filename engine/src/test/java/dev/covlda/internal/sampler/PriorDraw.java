package dev.covlda.internal.sampler;

import dev.covlda.Counts;
import dev.covlda.Design;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.DirichletSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Parameters, allocation and counts drawn from the model itself, with none of the engine's code.
 */
final class PriorDraw {
  private final double[] coefficients;
  private final double[] dispersion;
  private final double concentration;
  private final float[] composition;

  /** As [unit][category][cluster]. */
  private final int[][][] tokens;

  PriorDraw(ChainSpec spec, Design design, UniformRandomProvider random) {
    ChainSpec.Priors priors = spec.priors();
    int clusters = spec.clusters();
    int terms = spec.terms();
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    coefficients = new double[clusters * terms];
    Arrays.setAll(coefficients, at -> Math.sqrt(priors.variances()[at % terms]) * normal.sample());
    dispersion = new double[clusters];
    Arrays.setAll(
        dispersion,
        k ->
            k > 0 && priors.sharedDispersion()
                ? dispersion[0]
                : priors.maxDispersion() * random.nextDouble());
    double gamma = priors.concentration() == null ? 0 : priors.concentration();
    while (gamma < CompositionSampler.LEAST_CONCENTRATION) {
      gamma =
          CompositionSampler.PRIOR_MEDIAN
              * Math.exp(CompositionSampler.PRIOR_LOG_SD * normal.sample());
    }
    concentration = gamma;
    int categories = spec.categories();
    composition = new float[clusters * categories];
    tokens = new int[design.units()][categories][clusters];
    for (int cluster = 0; cluster < clusters; cluster++) {
      double[] shares = DirichletSampler.symmetric(random, categories, gamma).sample();
      for (int unit = 0; unit < design.units(); unit++) {
        double logMean = design.offset(unit);
        for (int term = 0; term < terms; term++) {
          logMean += coefficients[cluster * terms + term] * design.value(unit, term);
        }
        double rate =
            AhrensDieterMarsagliaTsangGammaSampler.of(
                    random, dispersion[cluster], Math.exp(logMean) / dispersion[cluster])
                .sample();
        for (int category = 0; category < categories; category++) {
          double mean = rate * shares[category];
          composition[cluster * categories + category] = (float) shares[category];
          tokens[unit][category][cluster] = mean > 0 ? PoissonSampler.of(random, mean).sample() : 0;
        }
      }
    }
  }

  Counts counts() {
    return Counts.of(
        Arrays.stream(tokens)
            .map(unit -> Arrays.stream(unit).mapToInt(cell -> Arrays.stream(cell).sum()).toArray())
            .toArray(int[][]::new));
  }

  /** Puts a chain in this state, which given the counts is an exact posterior draw. */
  void impose(Parameters parameters, LocalUnits units, Shard shard, UniformRandomProvider random) {
    System.arraycopy(coefficients, 0, parameters.coefficients, 0, coefficients.length);
    System.arraycopy(dispersion, 0, parameters.dispersion, 0, dispersion.length);
    parameters.concentration = concentration;
    parameters.setComposition(composition);
    for (int cluster = 0; cluster < dispersion.length; cluster++) {
      int column = cluster;
      Arrays.setAll(
          units.abundance[cluster],
          unit -> Arrays.stream(tokens[unit]).mapToInt(cell -> cell[column]).sum());
    }
    if (units.tokens != null) {
      Block block = shard.blocks[0];
      int[] assignment = ((CollapsedSweep) units.tokens).assignment[0];
      for (int cell = 0, end = 0; cell < block.cells(); cell++) {
        int first = end;
        for (int cluster = 0; cluster < dispersion.length; cluster++) {
          int count = tokens[block.unit[cell]][block.category[cell]][cluster];
          Arrays.fill(assignment, end, end + count, cluster);
          end += count;
        }
        ArraySampler.shuffle(random, assignment, first, end);
      }
      units.recount();
    }
  }
}
