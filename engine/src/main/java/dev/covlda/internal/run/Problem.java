package dev.covlda.internal.run;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.Dispersion;
import dev.covlda.Kernel;
import dev.covlda.Method;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.sampler.ChainSpec;
import dev.covlda.internal.sampler.LocalUnits;
import dev.covlda.internal.sampler.Scaling;
import dev.covlda.internal.sampler.Shard;
import org.jspecify.annotations.Nullable;

/** Data laid out for sampling, and the chains that the settings ask for on it. */
public record Problem(
    Shard shard,
    Scaling scaling,
    double[] variances,
    Settings settings,
    Kernels kernels,
    Placement placement) {

  /**
   * Stick-breaking finds the number of clusters through sparse compositions, so never samples this.
   */
  private static final double STICK_CONCENTRATION = 0.1;

  public static Problem of(Counts counts, Design design, Settings settings, Kernels kernels) {
    Scaling scaling = Scaling.of(design, settings.model().priorScale());
    Shard shard = new Shard(counts, design, scaling);
    Placement here = (slot, spec, pool) -> new LocalUnits(shard, spec, pool);
    return new Problem(shard, scaling, variances(design, settings), settings, kernels, here);
  }

  /** Returns a problem whose units are run elsewhere. Its shard holds the sample of them. */
  public static Problem spread(
      Counts sample,
      Design design,
      Scaling scaling,
      Settings settings,
      Kernels kernels,
      Placement placement) {
    Shard shard = new Shard(sample, design, scaling);
    return new Problem(shard, scaling, variances(design, settings), settings, kernels, placement);
  }

  private static double[] variances(Design design, Settings settings) {
    Settings.Model model = settings.model();
    return design.terms().stream()
        .mapToDouble(term -> model.termVariances().getOrDefault(term, model.priorVariance()))
        .toArray();
  }

  /** Returns the chain that yields the fit's draws. */
  public ChainSpec regression(int clusters) {
    Method method = settings.model().method();
    ChainSpec.Update update =
        settings.sampler().kernel() == Kernel.BLOCKED
            ? ChainSpec.Update.BLOCKED
            : ChainSpec.Update.COLLAPSED;
    return new ChainSpec(
        clusters,
        shard.categories(),
        ChainSpec.Model.REGRESSION,
        method == Method.PUBLISHED ? ChainSpec.Update.PRINTED : update,
        method != Method.JOINT,
        GradientPolicy.period(
            settings, shard.units(), shard.categories(), shard.cells(), shard.tokens(), clusters),
        priors(settings.model().compositionPrior()),
        kernels);
  }

  /** Returns the chain of the model without covariates. */
  ChainSpec stickBreaking() {
    Settings.Model model = settings.model();
    Double fixed = model.compositionPrior();
    return new ChainSpec(
        model.stickClusters(),
        shard.categories(),
        ChainSpec.Model.STICK_BREAKING,
        ChainSpec.Update.BLOCKED,
        false,
        0,
        priors(fixed == null ? STICK_CONCENTRATION : fixed),
        kernels);
  }

  private ChainSpec.Priors priors(@Nullable Double concentration) {
    Settings.Model model = settings.model();
    return new ChainSpec.Priors(
        variances,
        model.dispersion() == Dispersion.SHARED,
        model.maxDispersion(),
        concentration,
        model.stickPrior());
  }

  /** Returns the parent of a slot's random streams. */
  long key(String slot) {
    return Streams.child(settings.sampler().seed(), slot);
  }
}
