package dev.covlda.internal.summary;

import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.diagnostics.Pooled;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.result.ThinnedDraws;
import dev.covlda.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A fit's tables and warnings. Clusters are numbered from 0 in the rows, and from 1 in the
 * warnings.
 *
 * @param coefficients by cluster, then by term
 * @param dispersions one when shared, else one for each cluster
 * @param concentration the compositions' Dirichlet concentration; null when it was fixed
 * @param others the parameters that the paper's model lacks
 */
public record FitSummary(
    double level,
    List<Coefficient> coefficients,
    List<Cluster> clusters,
    List<ParameterSummary> dispersions,
    @Nullable ParameterSummary concentration,
    ParameterSummary logLikelihood,
    List<NamedParameter> others,
    List<Concern> warnings) {

  /** The most categories that a cluster's row lists as top, and as relevant. */
  public static final int LISTED_CATEGORIES = 10;

  // Past these limits a fit gets a warning.
  public static final double HIGHEST_RHAT = 1.05;
  public static final int LEAST_ESS = 400;
  public static final double LEAST_STABILITY = 0.8;
  public static final double LEAST_SURVIVAL = 0.75;

  /** Longer runs are thinned evenly to this many draws, which bounds the memory for a column. */
  private static final int MOST_DRAWS = 500_000;

  private static final int VALUES_IN_MEMORY = 2_000_000;

  /**
   * One row of coefficients.csv.
   *
   * @param survival the share of the other near-best starts that have its cluster and its sign, or
   *     NaN without such starts
   */
  public record Coefficient(int cluster, String term, ParameterSummary posterior, double survival) {
    /** Returns false if it rests on which start won. */
    public boolean survives() {
      return !(survival < LEAST_SURVIVAL);
    }

    /** Returns the factor by which abundance grows when the term rises by one. */
    public double rateRatio() {
      return StrictMath.exp(posterior.mean());
    }
  }

  /** One row of clusters.csv. Stability is null when there was one start. */
  public record Cluster(
      int cluster,
      double share,
      double coherence,
      @Nullable Double stability,
      List<String> topCategories,
      List<String> relevantCategories) {}

  /**
   * Summarises a fit, with intervals at a level such as 0.95.
   *
   * @throws IllegalArgumentException unless the level is above 0 and below 1
   */
  public static FitSummary of(FitResult fit, double level) {
    DrawLayout layout = fit.draws().layout();
    List<ParameterSummary> columns = summarise(fit.draws(), Pooled.checkLevel(level));
    List<Coefficient> coefficients = new ArrayList<>();
    Set<Integer> unused = fit.size().unusedCategories();
    List<Cluster> clusters = new ArrayList<>();
    for (int cluster = 0; cluster < layout.clusters(); cluster++) {
      for (int term = 0; term < layout.terms(); term++) {
        ParameterSummary posterior = columns.get(layout.coefficient(cluster, term));
        RunFacts.Survival survival = fit.facts().clusters().get(cluster).survival();
        coefficients.add(
            new Coefficient(
                cluster,
                fit.design().terms().get(term),
                posterior,
                survival == null ? Double.NaN : survival.of(term, posterior.mean())));
      }
      clusters.add(describe(fit, unused, cluster));
    }
    List<ParameterSummary> dispersions =
        List.copyOf(
            columns.subList(layout.dispersion(0), layout.first(PaperVariables.CONCENTRATION)));
    boolean sampled = fit.settings().get(Settings.COMPOSITION_PRIOR).isEmpty();
    ParameterSummary logLikelihood = columns.get(layout.first(PaperVariables.LOG_LIKELIHOOD));

    List<NamedParameter> others = new ArrayList<>();
    for (DrawVariable variable : layout.addedParameters()) {
      IntStream.range(0, variable.size())
          .forEach(entry -> others.add(NamedParameter.of(fit, variable, entry, columns)));
    }
    List<Concern> warnings =
        new ArrayList<>(
            new ChainWarnings(fit, coefficients, dispersions, others, logLikelihood).all());
    warnings.addAll(new ModelWarnings(fit, dispersions).all());
    return new FitSummary(
        level,
        List.copyOf(coefficients),
        List.copyOf(clusters),
        dispersions,
        sampled ? columns.get(layout.first(PaperVariables.CONCENTRATION)) : null,
        logLikelihood,
        List.copyOf(others),
        Concern.byUrgency(warnings));
  }

  /** Returns this summary with more warnings among its own. */
  public FitSummary withWarnings(List<Concern> more) {
    List<Concern> all = Concern.byUrgency(Stream.concat(warnings.stream(), more.stream()).toList());
    return new FitSummary(
        level, coefficients, clusters, dispersions, concentration, logLikelihood, others, all);
  }

  /**
   * Returns the parameters for which a longer run is worth its time. The concentration is only a
   * prior, and no number of draws estimates a dispersion that its bound holds.
   */
  public Stream<ParameterSummary> parameters(Settings settings) {
    return Stream.of(
            coefficients.stream().map(Coefficient::posterior),
            dispersions.stream().filter(each -> !ModelWarnings.heldByBound(each, settings)),
            others.stream().map(NamedParameter::posterior))
        .flatMap(each -> each);
  }

  /** Returns the posterior mean dispersion, averaged over clusters where each has its own. */
  public double dispersion() {
    return dispersions.stream().mapToDouble(ParameterSummary::mean).average().orElseThrow();
  }

  private static List<ParameterSummary> summarise(Draws all, double level) {
    Draws draws = ThinnedDraws.atMost(all, MOST_DRAWS);
    int columns = draws.layout().columns();
    int batch = Math.max(1, VALUES_IN_MEMORY / (draws.chains() * draws.length()));
    List<ParameterSummary> summaries = new ArrayList<>();
    for (int from = 0; from < columns; from += batch) {
      for (double[][] chains : draws.columns(from, Math.min(columns, from + batch))) {
        summaries.add(ParameterSummary.of(chains, level));
      }
    }
    return summaries;
  }

  private static Cluster describe(FitResult fit, Set<Integer> unused, int cluster) {
    RunFacts.Cluster facts = fit.facts().clusters().get(cluster);
    double[][] composition = fit.means().composition();
    List<String> names = fit.counts().categoryNames();
    int[] top = Categories.top(composition[cluster], LISTED_CATEGORIES);
    int[] relevant = Categories.relevant(unused, composition, cluster, LISTED_CATEGORIES);
    return new Cluster(
        cluster,
        facts.share(),
        facts.coherence(),
        facts.stability(),
        Arrays.stream(top).mapToObj(names::get).toList(),
        Arrays.stream(relevant).mapToObj(names::get).toList());
  }
}
