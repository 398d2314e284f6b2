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
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.Parameters;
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
        || !design.terms().equals(fit.design().terms())) {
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
      for (int draw = 0; draw < draws; draw++) {
        setDraw(fit, draw / (double) draws, parameters);
        for (int sweep = draw == 0 ? -FIRST_SWEEPS : 0; sweep < SWEEPS_PER_DRAW; sweep++) {
          Stage stage = sweep < SWEEPS_PER_DRAW / 2 ? Stage.SKIP : Stage.KEEP;
          units.allocate(
              new SweepRequest(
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
    System.arraycopy(row, 0, parameters.regression.coefficients, 0, layout.coefficients());
    Arrays.setAll(parameters.regression.dispersion, cluster -> row[layout.dispersion(cluster)]);
  }
}
