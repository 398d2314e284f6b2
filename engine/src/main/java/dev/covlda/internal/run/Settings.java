package dev.covlda.internal.run;

import dev.covlda.CovariateLda;
import dev.covlda.Dispersion;
import dev.covlda.GradientMoves;
import dev.covlda.Kernel;
import dev.covlda.Method;
import dev.covlda.PriorScale;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Everything but the data that decides a fit's draws. Errors name a setting as its flag does.
 *
 * <p>A resumed run may change {@code length} and nothing else.
 */
public record Settings(Model model, Sampler sampler, Length length) {
  public static final int MAX_CLUSTERS = 1000;

  public static Settings of(CovariateLda lda) {
    return ((ConfiguredLda) lda).settings();
  }

  /**
   * The model and its priors.
   *
   * @param clusters null to choose the number from the data
   * @param compositionPrior null to sample the concentration
   */
  public record Model(
      @Nullable Integer clusters,
      int maxClusters,
      Method method,
      PriorScale priorScale,
      Dispersion dispersion,
      @Nullable Double compositionPrior,
      double priorVariance,
      Map<String, Double> termVariances,
      double maxDispersion,
      double stickPrior,
      double share) {
    public Model {
      if (clusters != null) {
        requireRange("clusters", clusters, 1, MAX_CLUSTERS);
      }
      if (compositionPrior != null) {
        requireRange("composition-prior", compositionPrior, 0.001, 1e6);
      }
      requireRange("max-clusters", maxClusters, 1, MAX_CLUSTERS);
      requireRange("prior-variance", priorVariance, 1e-12, 1e12);
      termVariances.forEach(
          (term, variance) -> requireRange("prior-variance of " + term, variance, 1e-12, 1e12));
      termVariances = Collections.unmodifiableMap(new TreeMap<>(termVariances));
      requireRange("max-dispersion", maxDispersion, 0.01, 1e6);
      requireRange("stick-prior", stickPrior, 0.001, 1000);
      requireRange("share", share, 0.01, 1);
    }

    /** Returns whether the fit begins with the model without covariates. */
    public boolean needsStickBreaking() {
      return clusters == null || method != Method.JOINT;
    }

    /** Returns the clusters of that model, which has room for all that were asked for. */
    public int stickClusters() {
      return clusters == null ? maxClusters : Math.max(clusters, maxClusters);
    }
  }

  /** How the chains move. */
  public record Sampler(
      long seed,
      int chains,
      int warmup,
      int thin,
      Kernel kernel,
      int starts,
      boolean independentStarts,
      int stickIterations,
      GradientMoves gradientMoves,
      boolean keepAllDraws) {
    public Sampler {
      requireRange("chains", chains, 1, 1024);
      requireRange("warmup", warmup, 0, 1e9);
      requireRange("thin", thin, 1, 1e6);
      requireRange("starts", starts, independentStarts ? chains : 1, 4096);
      requireRange("stick-iterations", stickIterations, 2, 1e9);
    }
  }

  /**
   * When the chains stop.
   *
   * @param untilEss 0 to stop at {@code draws}
   */
  public record Length(int draws, int untilEss, int maxDraws) {
    public Length {
      requireRange("draws", draws, 1, 1e8);
      requireRange("until-ess", untilEss, 0, 1e8);
      requireRange("max-draws", maxDraws, 1, 1e8);
    }
  }

  static void requireRange(String name, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new IllegalArgumentException(
          name + " must be from " + plain(least) + " to " + plain(most) + ", not " + plain(value));
    }
  }

  private static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
