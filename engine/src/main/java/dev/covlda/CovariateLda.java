package dev.covlda;

import dev.covlda.internal.run.ConfiguredLda;
import dev.covlda.internal.run.Settings;
import java.security.SecureRandom;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * LDA with covariates, configured and ready to fit. Immutable, and not for implementing.
 *
 * <pre>{@code
 * Posterior fit = CovariateLda.builder().clusters(4).seed(1).build().fit(counts, design);
 * fit.coefficient(0, "slope").interval(0.95);
 * }</pre>
 */
public interface CovariateLda {
  /** Returns a builder that holds the defaults. */
  static Builder builder() {
    return new Builder();
  }

  /**
   * Fits the model in memory.
   *
   * @throws IllegalArgumentException if the design lacks a row for each unit, the counts hold no
   *     token, or a setting does not suit the data
   * @throws java.util.concurrent.CancellationException if the fit was cancelled or the calling
   *     thread interrupted
   */
  Posterior fit(Counts counts, Design design);

  /** Fits only the stick-breaking model, which has no covariates. Throws as {@link #fit} does. */
  StickBreakingFit fitStickBreaking(Counts counts);

  /** Collects settings. {@link #build} checks them. */
  final class Builder {
    private @Nullable Integer clusters;
    private int maxClusters = 20;
    private Method method = Method.JOINT;
    private @Nullable PriorScale priorScale;
    private Dispersion dispersion = Dispersion.SHARED;
    private @Nullable Double compositionPrior;
    private double priorVariance = 10;
    private final Map<String, Double> termVariances = new TreeMap<>();
    private double maxDispersion = 1000;
    private double stickPrior = 0.1;
    private double share = 0.99;
    private @Nullable Long seed;
    private int chains = 4;
    private int warmup = 1000;
    private int thin = 1;
    private Kernel kernel = Kernel.BLOCKED;
    private @Nullable Integer starts;
    private boolean independentStarts;
    private int stickIterations = 1000;
    private GradientMoves gradientMoves = GradientMoves.AUTO;
    private boolean keepAllDraws;
    private int draws = 1000;
    private int untilEss;
    private int maxDraws = 100_000;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Consumer<Progress> listener = progress -> {};
    private BooleanSupplier cancelled = () -> false;

    private Builder() {}

    /** Fixes the number of clusters. By default it is chosen from the data. */
    public Builder clusters(int clusters) {
      this.clusters = clusters;
      return this;
    }

    /** Sets the most clusters that the stick-breaking model may use. Default 20. */
    public Builder maxClusters(int maxClusters) {
      this.maxClusters = maxClusters;
      return this;
    }

    /** Sets the method. Default {@link Method#JOINT}. */
    public Builder method(Method method) {
      this.method = method;
      return this;
    }

    /** Sets the prior's scale. Default scaled, or raw for {@link Method#PUBLISHED}. */
    public Builder priorScale(PriorScale priorScale) {
      this.priorScale = priorScale;
      return this;
    }

    /** Sets how many dispersions there are. Default {@link Dispersion#SHARED}. */
    public Builder dispersion(Dispersion dispersion) {
      this.dispersion = dispersion;
      return this;
    }

    /**
     * Fixes the compositions' Dirichlet concentration. By default the joint method samples it and
     * the others use 0.1.
     */
    public Builder compositionPrior(double compositionPrior) {
      this.compositionPrior = compositionPrior;
      return this;
    }

    /** Sets the prior variance of the coefficients. Default 10. */
    public Builder priorVariance(double priorVariance) {
      this.priorVariance = priorVariance;
      return this;
    }

    /** Sets the prior variance of one term's coefficients. */
    public Builder priorVariance(String term, double variance) {
      termVariances.put(term, variance);
      return this;
    }

    /** Sets the upper end of the dispersion's uniform prior. Default 1000. */
    public Builder maxDispersion(double maxDispersion) {
      this.maxDispersion = maxDispersion;
      return this;
    }

    /** Sets alpha, the concentration of the stick-breaking model. Default 0.1. */
    public Builder stickPrior(double stickPrior) {
      this.stickPrior = stickPrior;
      return this;
    }

    /** Sets the share of tokens that the chosen clusters must hold. Default 0.99. */
    public Builder share(double share) {
      this.share = share;
      return this;
    }

    /** Sets the seed. By default one is drawn. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /** Sets the number of chains. Default 4. */
    public Builder chains(int chains) {
      this.chains = chains;
      return this;
    }

    /** Sets the iterations that each chain runs before its first draw. Default 1000. */
    public Builder warmup(int warmup) {
      this.warmup = warmup;
      return this;
    }

    /** Sets the iterations between kept draws. Default 1. */
    public Builder thin(int thin) {
      this.thin = thin;
      return this;
    }

    /** Sets the allocation kernel. Default {@link Kernel#BLOCKED}. */
    public Builder kernel(Kernel kernel) {
      this.kernel = kernel;
      return this;
    }

    /** Sets the number of trial starts. Default two for each chain. */
    public Builder starts(int starts) {
      this.starts = starts;
      return this;
    }

    /** Gives each chain starts of its own, in place of the best of all. Default false. */
    public Builder independentStarts(boolean independentStarts) {
      this.independentStarts = independentStarts;
      return this;
    }

    /** Sets the length of a stick-breaking run, half of it warm-up. Default 1000. */
    public Builder stickIterations(int stickIterations) {
      this.stickIterations = stickIterations;
      return this;
    }

    /** Sets the use of Hamiltonian moves. Default {@link GradientMoves#AUTO}. */
    public Builder gradientMoves(GradientMoves gradientMoves) {
      this.gradientMoves = gradientMoves;
      return this;
    }

    /** Keeps every draw of compositions and abundances, not a thinned set. Default false. */
    public Builder keepAllDraws(boolean keepAllDraws) {
      this.keepAllDraws = keepAllDraws;
      return this;
    }

    /** Sets the draws that each chain keeps. Default 1000. */
    public Builder draws(int draws) {
      this.draws = draws;
      return this;
    }

    /**
     * Samples on until every coefficient has this bulk ESS and R-hat is at most 1.01, or {@link
     * #maxDraws} is reached.
     */
    public Builder untilEss(int untilEss) {
      this.untilEss = untilEss;
      return this;
    }

    /** Sets the most draws a chain may keep under {@link #untilEss}. Default 100,000. */
    public Builder maxDraws(int maxDraws) {
      this.maxDraws = maxDraws;
      return this;
    }

    /** Sets the number of threads, which never changes the draws. Default one a processor. */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    /** Sets a listener. It is called often, by one worker thread at a time. */
    public Builder onProgress(Consumer<Progress> listener) {
      this.listener = listener;
      return this;
    }

    /** Sets a condition that worker threads poll once an iteration, to cancel the fit. */
    public Builder cancelWhen(BooleanSupplier cancelled) {
      this.cancelled = cancelled;
      return this;
    }

    /**
     * Returns the configured model.
     *
     * @throws IllegalArgumentException if a setting is out of range; the message names it
     */
    public CovariateLda build() {
      PriorScale usualScale = method == Method.PUBLISHED ? PriorScale.RAW : PriorScale.SCALED;
      Double concentration = compositionPrior;
      if (concentration == null && method != Method.JOINT) {
        concentration = 0.1;
      }
      Settings settings =
          new Settings(
              new Settings.Model(
                  clusters,
                  maxClusters,
                  method,
                  priorScale == null ? usualScale : priorScale,
                  dispersion,
                  concentration,
                  priorVariance,
                  termVariances,
                  maxDispersion,
                  stickPrior,
                  share),
              new Settings.Sampler(
                  seed == null ? new SecureRandom().nextInt(Integer.MAX_VALUE) : seed,
                  chains,
                  warmup,
                  thin,
                  kernel,
                  starts == null ? 2 * chains : starts,
                  independentStarts,
                  stickIterations,
                  gradientMoves,
                  keepAllDraws),
              new Settings.Length(draws, untilEss, maxDraws));
      return new ConfiguredLda(settings, threads, listener, cancelled);
    }
  }
}
