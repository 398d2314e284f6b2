package dev.covlda.internal.run;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.sampler.ChainSpec;
import dev.covlda.internal.sampler.LocalUnits;
import dev.covlda.internal.sampler.Parameters;
import dev.covlda.internal.sampler.Scaling;
import dev.covlda.internal.sampler.Shard;
import dev.covlda.internal.sampler.Stage;
import dev.covlda.internal.sampler.Sweep;
import dev.covlda.internal.sampler.WorkerPool;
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
        || !design.terms().equals(fit.design().terms())) {
      throw new IllegalArgumentException("new units need the fit's categories and terms");
    }
    int clusters = fit.clusters();
    // Only the allocation runs, so the priors have no effect.
    ChainSpec.Priors priors =
        new ChainSpec.Priors(
            new double[design.terms().size()], fit.draws().layout().dispersions() == 1, 1, 1.0, 1);
    ChainSpec spec =
        new ChainSpec(
            clusters,
            counts.categories(),
            ChainSpec.Model.REGRESSION,
            ChainSpec.Update.BLOCKED,
            true,
            0,
            priors,
            Kernels.best());
    Parameters parameters = new Parameters(spec);
    int draws = Math.max(1, 2 * iterations / SWEEPS_PER_DRAW);
    try (WorkerPool pool = new WorkerPool(threads)) {
      LocalUnits units =
          new LocalUnits(new Shard(counts, design, Scaling.none(design)), spec, pool);
      for (int draw = 0; draw < draws; draw++) {
        setDraw(fit, draw / (double) draws, parameters);
        for (int sweep = draw == 0 ? -FIRST_SWEEPS : 0; sweep < SWEEPS_PER_DRAW; sweep++) {
          Stage stage = sweep < SWEEPS_PER_DRAW / 2 ? Stage.SKIP : Stage.KEEP;
          units.allocate(
              new Sweep(
                  Streams.child(Streams.child(seed, draw), sweep), sweep == -FIRST_SWEEPS, stage),
              parameters);
        }
      }
      return units.means().with(fit.means().composition());
    }
  }

  /** Takes the draw that lies a fraction of the way through all chains' stored compositions. */
  private static void setDraw(FitResult fit, double fraction, Parameters parameters) {
    int snapshots = fit.compositions().length();
    int index = (int) (fraction * snapshots * fit.draws().chains());
    DrawLayout layout = fit.draws().layout();
    double[] row = new double[layout.columns()];
    fit.draws().read(index / snapshots, fit.compositions().draw(index % snapshots), row);
    parameters.setComposition(fit.compositions().read(index / snapshots, index % snapshots));
    System.arraycopy(row, 0, parameters.coefficients(), 0, layout.coefficients());
    Arrays.setAll(parameters.dispersion(), cluster -> row[layout.dispersion(cluster)]);
  }
}
