package dev.covlda.cli.internal;

import dev.covlda.CovariateLda;
import dev.covlda.Dispersion;
import dev.covlda.GradientMoves;
import dev.covlda.Kernel;
import dev.covlda.Method;
import dev.covlda.PriorScale;
import dev.covlda.internal.run.Settings;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.store.SettingsJson;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * A mixin with a flag for each setting but --clusters, whose form differs between commands. Flags
 * left out stay null, since the engine's builder holds the defaults.
 */
public final class ModelOptions {
  private long fallbackSeed = ThreadLocalRandom.current().nextLong(Integer.MAX_VALUE);

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed. Default: one is drawn and recorded.")
  private @Nullable Long seed;

  @Option(
      names = "--max-clusters",
      paramLabel = "K",
      description = "The most clusters that stick-breaking may use. Default: 20.")
  private @Nullable Integer maxClusters;

  @Option(
      names = "--method",
      paramLabel = "joint|two-stage|published",
      description =
          "Sample everything together; take compositions from a model without covariates; or reproduce the paper's biased update. Default: joint.")
  private @Nullable Method method;

  @Option(
      names = "--prior-scale",
      paramLabel = "scaled|raw",
      description =
          "Put the coefficients' prior on centred and scaled columns, or on the columns as given. Default: scaled, or raw with --method published.")
  private @Nullable PriorScale priorScale;

  @Option(
      names = "--composition-prior",
      paramLabel = "auto|X",
      description =
          "The compositions' Dirichlet concentration. Default: auto, which the joint method samples and the others set to 0.1.")
  private String compositionPrior = "auto";

  @Option(
      names = "--prior-variance",
      paramLabel = "[TERM=]X",
      description =
          "The prior variance of all coefficients, or of one term's. Repeatable. Default: 10.")
  private List<String> priorVariances = new ArrayList<>();

  @Option(
      names = "--dispersion",
      paramLabel = "shared|per-cluster",
      description = "One dispersion for all clusters, or one for each. Default: shared.")
  private @Nullable Dispersion dispersion;

  @Option(
      names = "--max-dispersion",
      paramLabel = "X",
      description = "The upper end of the dispersion's uniform prior. Default: 1000.")
  private @Nullable Double maxDispersion;

  @Option(
      names = "--stick-prior",
      paramLabel = "X",
      description = "The concentration of the stick-breaking model. Default: 0.1.")
  private @Nullable Double stickPrior;

  @Option(
      names = "--share",
      paramLabel = "X",
      description = "The share of tokens that the chosen clusters must hold. Default: 0.99.")
  private @Nullable Double share;

  @Option(
      names = "--stick-iterations",
      paramLabel = "N",
      description = "The length of a stick-breaking run, half of it warm-up. Default: 1000.")
  private @Nullable Integer stickIterations;

  @Option(names = "--chains", paramLabel = "N", description = "The number of chains. Default: 4.")
  private @Nullable Integer chains;

  @Option(
      names = "--warmup",
      paramLabel = "N",
      description = "Iterations before a chain's first draw. Default: 1000.")
  private @Nullable Integer warmup;

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "Draws that each chain keeps. Default: 1000.")
  private @Nullable Integer draws;

  @Option(
      names = "--thin",
      paramLabel = "N",
      description = "Iterations between kept draws. Default: 1.")
  private @Nullable Integer thin;

  @Option(
      names = "--until-ess",
      paramLabel = "N",
      description =
          "Sample on until every coefficient has this bulk ESS and R-hat is at most 1.01.")
  private @Nullable Integer untilEss;

  @Option(
      names = "--max-draws",
      paramLabel = "N",
      description = "The most draws of a chain under --until-ess. Default: 100000.")
  private @Nullable Integer maxDraws;

  @Option(
      names = "--starts",
      paramLabel = "N",
      description = "The number of trial starts. Default: two for each chain.")
  private @Nullable Integer starts;

  @Option(
      names = "--independent-starts",
      description = "Give each chain starts of its own, in place of the best of all.")
  private @Nullable Boolean independentStarts;

  @Option(
      names = "--kernel",
      paramLabel = "blocked|collapsed",
      description = "How tokens are allocated; the posterior is the same. Default: blocked.")
  private @Nullable Kernel kernel;

  @Option(
      names = "--gradient-moves",
      paramLabel = "auto|on|off",
      description = "Whether iterations include a Hamiltonian move. Default: auto.")
  private @Nullable GradientMoves gradientMoves;

  @Option(
      names = "--keep-all-draws",
      description = "Keep every draw of compositions and abundances, not a thinned set.")
  private @Nullable Boolean keepAllDraws;

  /** Sets the seed to use, in place of a drawn one, unless the user gave one. */
  public void offerSeed(long seed) {
    fallbackSeed = seed;
  }

  public boolean hasSeed() {
    return seed != null;
  }

  public long seed() {
    return seed == null ? fallbackSeed : seed;
  }

  /**
   * Returns the settings, with the same seed at every call.
   *
   * @param clusters null to choose the number from the data
   * @throws InputException if a flag is out of range
   */
  public Settings settings(@Nullable Integer clusters) {
    try {
      CovariateLda.Builder builder = CovariateLda.builder().seed(seed());
      ifGiven(clusters, builder::clusters);
      ifGiven(maxClusters, builder::maxClusters);
      ifGiven(method, builder::method);
      ifGiven(priorScale, builder::priorScale);
      ifGiven(dispersion, builder::dispersion);
      ifGiven(maxDispersion, builder::maxDispersion);
      ifGiven(stickPrior, builder::stickPrior);
      ifGiven(share, builder::share);
      ifGiven(stickIterations, builder::stickIterations);
      ifGiven(chains, builder::chains);
      ifGiven(warmup, builder::warmup);
      ifGiven(draws, builder::draws);
      ifGiven(thin, builder::thin);
      ifGiven(untilEss, builder::untilEss);
      ifGiven(maxDraws, builder::maxDraws);
      ifGiven(starts, builder::starts);
      ifGiven(independentStarts, builder::independentStarts);
      ifGiven(kernel, builder::kernel);
      ifGiven(gradientMoves, builder::gradientMoves);
      ifGiven(keepAllDraws, builder::keepAllDraws);
      SettingsJson.setPriors(builder, compositionPrior, priorVariances);
      return Settings.of(builder.build());
    } catch (IllegalArgumentException e) {
      throw new InputException("--" + e.getMessage(), e);
    }
  }

  private static <T> void ifGiven(@Nullable T value, Consumer<T> setter) {
    if (value != null) {
      setter.accept(value);
    }
  }
}
