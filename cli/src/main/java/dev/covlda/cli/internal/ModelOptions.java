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
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * A mixin with a flag for each setting but --clusters, whose form differs between commands. Flags
 * go straight to the engine's builder, which holds the defaults.
 */
public final class ModelOptions {
  private final CovariateLda.Builder builder = CovariateLda.builder();
  private long fallbackSeed = ThreadLocalRandom.current().nextLong(Integer.MAX_VALUE);

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed. Default: one is drawn and recorded.")
  private @Nullable Long seed;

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
      names = "--max-clusters",
      paramLabel = "K",
      description = "The most clusters that stick-breaking may use. Default: 20.")
  void maxClusters(int value) {
    builder.maxClusters(value);
  }

  @Option(
      names = "--method",
      paramLabel = "joint|two-stage|published",
      description =
          "Sample everything together; take compositions from a model without covariates; or reproduce the paper's biased update. Default: joint.")
  void method(Method value) {
    builder.method(value);
  }

  @Option(
      names = "--prior-scale",
      paramLabel = "scaled|raw",
      description =
          "Put the coefficients' prior on centred and scaled columns, or on the columns as given. Default: scaled, or raw with --method published.")
  void priorScale(PriorScale value) {
    builder.priorScale(value);
  }

  @Option(
      names = "--dispersion",
      paramLabel = "shared|per-cluster",
      description = "One dispersion for all clusters, or one for each. Default: shared.")
  void dispersion(Dispersion value) {
    builder.dispersion(value);
  }

  @Option(
      names = "--max-dispersion",
      paramLabel = "X",
      description = "The upper end of the dispersion's uniform prior. Default: 1000.")
  void maxDispersion(double value) {
    builder.maxDispersion(value);
  }

  @Option(
      names = "--stick-prior",
      paramLabel = "X",
      description = "The concentration of the stick-breaking model. Default: 0.1.")
  void stickPrior(double value) {
    builder.stickPrior(value);
  }

  @Option(
      names = "--share",
      paramLabel = "X",
      description = "The share of tokens that the chosen clusters must hold. Default: 0.99.")
  void share(double value) {
    builder.share(value);
  }

  @Option(
      names = "--stick-iterations",
      paramLabel = "N",
      description = "The length of a stick-breaking run, half of it warm-up. Default: 1000.")
  void stickIterations(int value) {
    builder.stickIterations(value);
  }

  @Option(names = "--chains", paramLabel = "N", description = "The number of chains. Default: 4.")
  void chains(int value) {
    builder.chains(value);
  }

  @Option(
      names = "--warmup",
      paramLabel = "N",
      description = "Iterations before a chain's first draw. Default: 1000.")
  void warmup(int value) {
    builder.warmup(value);
  }

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "Draws that each chain keeps. Default: 1000.")
  void draws(int value) {
    builder.draws(value);
  }

  @Option(
      names = "--thin",
      paramLabel = "N",
      description = "Iterations between kept draws. Default: 1.")
  void thin(int value) {
    builder.thin(value);
  }

  @Option(
      names = "--until-ess",
      paramLabel = "N",
      description =
          "Sample on until every coefficient has this bulk ESS and R-hat is at most 1.01.")
  void untilEss(int value) {
    builder.untilEss(value);
  }

  @Option(
      names = "--max-draws",
      paramLabel = "N",
      description = "The most draws of a chain under --until-ess. Default: 100000.")
  void maxDraws(int value) {
    builder.maxDraws(value);
  }

  @Option(
      names = "--starts",
      paramLabel = "N",
      description = "The number of trial starts. Default: two for each chain.")
  void starts(int value) {
    builder.starts(value);
  }

  @Option(
      names = "--independent-starts",
      description = "Give each chain starts of its own, in place of the best of all.")
  void independentStarts(boolean value) {
    builder.independentStarts(value);
  }

  @Option(
      names = "--kernel",
      paramLabel = "blocked|collapsed",
      description = "How tokens are allocated; the posterior is the same. Default: blocked.")
  void kernel(Kernel value) {
    builder.kernel(value);
  }

  @Option(
      names = "--gradient-moves",
      paramLabel = "auto|on|off",
      description = "Whether iterations include a Hamiltonian move. Default: auto.")
  void gradientMoves(GradientMoves value) {
    builder.gradientMoves(value);
  }

  @Option(
      names = "--keep-all-draws",
      description = "Keep every draw of compositions and abundances, not a thinned set.")
  void keepAllDraws(boolean value) {
    builder.keepAllDraws(value);
  }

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
      SettingsJson.setPriors(builder, compositionPrior, priorVariances);
      Settings given = Settings.of(builder.seed(seed()).build());
      return SettingsJson.read(
          SettingsJson.write(given).put("clusters", clusters == null ? "auto" : clusters));
    } catch (IllegalArgumentException e) {
      throw new InputException("--" + e.getMessage(), e);
    }
  }
}
