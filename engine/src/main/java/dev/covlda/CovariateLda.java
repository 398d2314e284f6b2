package dev.covlda;

import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.settings.Setting;
import dev.covlda.internal.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;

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
    private final Map<String, List<String>> given = new TreeMap<>();
    private int threads = Runtime.getRuntime().availableProcessors();
    private Consumer<Progress> listener = progress -> {};
    private BooleanSupplier cancelled = () -> false;

    private Builder() {}

    /** Fixes the number of clusters. By default it is chosen from the data. */
    public Builder clusters(int clusters) {
      return set(Settings.CLUSTERS, clusters);
    }

    /** Sets the most clusters that the stick-breaking model may use. Default 20. */
    public Builder maxClusters(int maxClusters) {
      return set(Settings.MAX_CHOSEN, maxClusters);
    }

    /** Sets the method. Default {@link Method#JOINT}. */
    public Builder method(Method method) {
      return set(Settings.METHOD, method);
    }

    /**
     * Sets the defaults of the totals, the clumps and the prior variance. Default {@link
     * Model#PAPER}.
     */
    public Builder model(Model model) {
      return set(Settings.MODEL, model);
    }

    /** Sets where totals come from. Default {@link Totals#SUM}, or separate in the robust model. */
    public Builder totals(Totals totals) {
      return set(Settings.TOTALS, totals);
    }

    /** Sets how tokens arrive. Default {@link Clumps#OFF}, or per category in the robust model. */
    public Builder clumps(Clumps clumps) {
      return set(Settings.CLUMPS, clumps);
    }

    /** Learns the slopes' prior variance from the data, as the robust model does by default. */
    public Builder learnPriorVariance() {
      return add(Settings.PRIOR_VARIANCE, Forms.AUTO);
    }

    /** Sets the prior's scale. Default scaled, or raw for {@link Method#PUBLISHED}. */
    public Builder priorScale(PriorScale priorScale) {
      return set(Settings.PRIOR_SCALE, priorScale);
    }

    /** Sets how many dispersions there are. Default {@link Dispersion#SHARED}. */
    public Builder dispersion(Dispersion dispersion) {
      return set(Settings.DISPERSION, dispersion);
    }

    /**
     * Fixes the compositions' Dirichlet concentration. By default the joint method samples it and
     * the others use 0.1.
     */
    public Builder compositionPrior(double compositionPrior) {
      return set(Settings.COMPOSITION_PRIOR, compositionPrior);
    }

    /** Sets the prior variance of the coefficients. Default 10. */
    public Builder priorVariance(double priorVariance) {
      return add(Settings.PRIOR_VARIANCE, Double.toString(priorVariance));
    }

    /** Sets the prior variance of one term's coefficients. */
    public Builder priorVariance(String term, double variance) {
      return add(Settings.PRIOR_VARIANCE, term + "=" + variance);
    }

    /** Sets the upper end of the dispersion's uniform prior. Default 1000. */
    public Builder maxDispersion(double maxDispersion) {
      return set(Settings.MAX_DISPERSION, maxDispersion);
    }

    /** Sets alpha, the concentration of the stick-breaking model. Default 0.1. */
    public Builder stickPrior(double stickPrior) {
      return set(Settings.STICK_PRIOR, stickPrior);
    }

    /** Sets the share of tokens that the chosen clusters must hold. Default 0.99. */
    public Builder share(double share) {
      return set(Settings.SHARE, share);
    }

    /**
     * Sets what is held out to choose the clusters. Default cells under clumps, and else tokens.
     */
    public Builder heldOut(HeldOut heldOut) {
      return set(Settings.HELD_OUT, heldOut);
    }

    /** Sets the seed. By default one is drawn. */
    public Builder seed(long seed) {
      return set(Settings.SEED, seed);
    }

    /** Sets the number of chains. Default 4. */
    public Builder chains(int chains) {
      return set(Settings.CHAINS, chains);
    }

    /** Sets the iterations that each chain runs before its first draw. Default 1000. */
    public Builder warmup(int warmup) {
      return set(Settings.WARMUP, warmup);
    }

    /**
     * Sets the iterations between kept draws. By default a fit takes as many as its diagnostics
     * need, within a limit, or 1 if its {@link #warmup}, {@link #draws}, {@link #untilEss} or
     * {@link #independentStarts} is set.
     */
    public Builder thin(int thin) {
      return set(Settings.THIN, thin);
    }

    /** Sets the allocation kernel. Default {@link Kernel#BLOCKED}. */
    public Builder kernel(Kernel kernel) {
      return set(Settings.KERNEL, kernel);
    }

    /**
     * Sets the number of trial starts. By default a fit searches until several find the same
     * clusters, or makes two for each chain if its {@link #warmup} or {@link #independentStarts} is
     * set.
     */
    public Builder starts(int starts) {
      return set(Settings.STARTS, starts);
    }

    /** Gives each chain starts of its own, in place of the best of all. Default false. */
    public Builder independentStarts(boolean independentStarts) {
      return set(Settings.INDEPENDENT_STARTS, independentStarts);
    }

    /** Sets the length of a stick-breaking run, half of it warm-up. Default 1000. */
    public Builder stickIterations(int stickIterations) {
      return set(Settings.STICK_ITERATIONS, stickIterations);
    }

    /** Sets the use of Hamiltonian moves. Default {@link GradientMoves#AUTO}. */
    public Builder gradientMoves(GradientMoves gradientMoves) {
      return set(Settings.GRADIENT_MOVES, gradientMoves);
    }

    /** Keeps every draw of compositions and abundances, not a thinned set. Default false. */
    public Builder keepAllDraws(boolean keepAllDraws) {
      return set(Settings.KEEP_ALL_DRAWS, keepAllDraws);
    }

    /** Sets the draws that each chain keeps. Default 1000. */
    public Builder draws(int draws) {
      return set(Settings.DRAWS, draws);
    }

    /**
     * Samples on until every coefficient has this bulk ESS and R-hat is at most 1.01, or {@link
     * #maxDraws} is reached.
     */
    public Builder untilEss(int untilEss) {
      return set(Settings.UNTIL_ESS, untilEss);
    }

    /** Sets the most draws a chain may keep under {@link #untilEss}. Default 100,000. */
    public Builder maxDraws(int maxDraws) {
      return set(Settings.MAX_DRAWS, maxDraws);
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
      return new ConfiguredLda(
          new Settings(given),
          given.containsKey(Settings.SEED.key()),
          threads,
          listener,
          cancelled);
    }

    private Builder set(Setting<?> setting, Object value) {
      given.put(
          setting.key(),
          List.of(value instanceof Enum<?> choice ? Forms.word(choice) : value.toString()));
      return this;
    }

    private Builder add(Setting<?> setting, String text) {
      given.merge(
          setting.key(),
          List.of(text),
          (old, more) -> Stream.concat(old.stream(), more.stream()).toList());
      return this;
    }
  }
}
