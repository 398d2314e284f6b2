package dev.covlda.internal.run;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.layout.Block;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.settings.PriorVariances;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.settings.TokenUpdate;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.UnitState;
import dev.covlda.internal.store.ArrayCodec;
import dev.covlda.internal.store.Checkpoints;
import dev.covlda.internal.store.MemoryRunStore;
import dev.covlda.internal.store.RunStore;
import dev.covlda.internal.store.Section;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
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
    PriorVariances variances = spec.settings().get(Settings.PRIOR_VARIANCE);
    int clusters = spec.clusters();
    int terms = spec.terms();
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    coefficients = new double[clusters * terms];
    Arrays.setAll(
        coefficients,
        at -> Math.sqrt(variances.of(design.terms().get(at % terms))) * normal.sample());
    dispersion = new double[clusters];
    Arrays.setAll(
        dispersion,
        k ->
            k > 0 && spec.dispersions() == 1
                ? dispersion[0]
                : spec.settings().get(Settings.MAX_DISPERSION) * random.nextDouble());
    double gamma = spec.fixedConcentration().orElse(0.0);
    while (gamma < 0.001) {
      gamma = 0.3 * Math.exp(1.5 * normal.sample());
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
  void impose(ChainState state, UniformRandomProvider random) {
    Parameters parameters = state.parameters;
    UnitState units = state.localUnits();
    System.arraycopy(coefficients, 0, parameters.regression.coefficients, 0, coefficients.length);
    System.arraycopy(dispersion, 0, parameters.regression.dispersion, 0, dispersion.length);
    parameters.concentration = concentration;
    parameters.setComposition(composition);
    for (int cluster = 0; cluster < dispersion.length; cluster++) {
      int column = cluster;
      Arrays.setAll(
          units.abundance[cluster],
          unit -> Arrays.stream(tokens[unit]).mapToInt(cell -> cell[column]).sum());
    }
    if (state.spec.update() == TokenUpdate.COLLAPSED) {
      Section stored =
          Section.of("units", out -> writeTokens(out, units.shard, random), state.units::read);
      RunStore store = new MemoryRunStore();
      Checkpoints.save(store, "truth", 0, List.of(stored));
      Checkpoints.load(store, "truth", List.of(stored));
    }
  }

  private void writeTokens(DataOutput out, Shard shard, UniformRandomProvider random)
      throws IOException {
    for (Block block : shard.blocks) {
      int[] assignment = new int[(int) block.tokens()];
      for (int cell = 0, end = 0; cell < block.cells(); cell++) {
        int first = end;
        for (int cluster = 0; cluster < dispersion.length; cluster++) {
          int count = tokens[block.firstUnit + block.unit[cell]][block.category[cell]][cluster];
          Arrays.fill(assignment, end, end + count, cluster);
          end += count;
        }
        ArraySampler.shuffle(random, assignment, first, end);
      }
      ArrayCodec.write(out, assignment);
    }
  }
}
