package dev.covlda.internal.predict;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.Kernel;
import dev.covlda.Method;
import dev.covlda.internal.allocate.LocalUnits;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.SweepRequest;
import java.util.Arrays;

/** Allocates the tokens of new units, which do not change the model. */
public final class FoldIn {
  /** Sweeps under one posterior draw; the first half lets the units forget the draw before. */
  private static final int SWEEPS_PER_DRAW = 10;

  private static final int FIRST_SWEEPS = 50;

  private FoldIn() {}

  /**
   * Returns means over posterior draws for units whose categories and terms are those of the fit.
   *
   * @param iterations about how many sweeps to average
   */
  public static Means infer(
      FitResult fit, Counts counts, Design design, long seed, int iterations, int threads) {
    if (counts.categories() != fit.counts().categories()
        || !design.terms().equals(fit.design().terms())
        || design.randomTerms().size() != fit.design().randomTerms().size()) {
      throw new IllegalArgumentException("new units need the fit's categories and terms");
    }
    int clusters = fit.clusters();
    Settings settings =
        fit.settings().with(Settings.METHOD, Method.JOINT).with(Settings.KERNEL, Kernel.BLOCKED);
    ChainSpec spec =
        new ChainSpec(
            settings,
            ChainSpec.Mixing.REGRESSION,
            clusters,
            counts.categories(),
            design.terms(),
            0,
            Kernels.best());
    Parameters parameters = new Parameters(spec);
    int draws = Math.max(1, 2 * iterations / SWEEPS_PER_DRAW);
    try (WorkerPool pool = new WorkerPool(threads)) {
      LocalUnits units =
          new LocalUnits(
              new Shard(counts, design, Scaling.none(design), spec.separateTotals()), spec, pool);
      UnitEffects effects = new UnitEffects(fit.design(), design, units.here().orElseThrow(), spec);
      StoredDraws stored = StoredDraws.withCompositions(fit);
      for (int draw = 0; draw < draws; draw++) {
        StoredDraws.Full full = stored.at(draw / (double) draws);
        set(parameters, full, spec);
        effects.set(full.model());
        for (int sweep = draw == 0 ? -FIRST_SWEEPS : 0; sweep < SWEEPS_PER_DRAW; sweep++) {
          Stage stage = sweep < SWEEPS_PER_DRAW / 2 ? Stage.SKIP : Stage.KEEP;
          long key = Streams.child(Streams.child(seed, draw), sweep);
          units.allocate(new SweepRequest(key, sweep == -FIRST_SWEEPS, stage), parameters);
          effects.step(full.model(), Streams.child(key, "effects"), pool);
        }
      }
      Means means = units.means().with(fit.means().composition());
      means.weighByClumpSize(fit.draws());
      return means;
    }
  }

  private static void set(Parameters parameters, StoredDraws.Full draw, ChainSpec spec) {
    parameters.setComposition(draw.compositionOfClumps());
    Arrays.setAll(parameters.clumping, category -> draw.clumping()[category]);
    set(parameters.regression, draw.model(), 0);
    if (spec.separateTotals()) {
      set(parameters.total, draw.model(), spec.clusters());
    }
  }

  private static void set(Regression regression, ModelDraw draw, int firstPart) {
    int terms = regression.terms;
    Arrays.setAll(
        regression.coefficients, at -> draw.coefficient(firstPart + at / terms, at % terms));
    Arrays.setAll(regression.dispersion, part -> draw.dispersions[firstPart + part]);
  }
}
