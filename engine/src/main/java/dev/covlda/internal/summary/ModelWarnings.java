package dev.covlda.internal.summary;

import static dev.covlda.internal.summary.FitSummary.LEAST_STABILITY;
import static dev.covlda.internal.summary.Wording.number;
import static dev.covlda.internal.summary.Wording.numbered;

import dev.covlda.Warning.Kind;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.advice.Remedy;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.settings.Settings;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Warnings that the number of clusters or a bound does not suit the data. */
final class ModelWarnings {

  /** A cluster is nearly empty below this part of an even share. */
  private static final double NEARLY_EMPTY = 0.02;

  /** A posterior mean past this part of the bound is shaped by the bound. */
  private static final double NEAR_BOUND = 0.4;

  private final RunFacts facts;
  private final Settings settings;
  private final List<ParameterSummary> dispersions;

  ModelWarnings(FitResult fit, List<ParameterSummary> dispersions) {
    this.facts = fit.facts();
    this.settings = fit.settings();
    this.dispersions = dispersions;
  }

  List<Concern> all() {
    return Stream.of(atMaximum(), startsDisagree(), nearlyEmpty(), unstable(), dispersionAtBound())
        .flatMap(Optional::stream)
        .toList();
  }

  /** Returns the stick-breaking stage if it had a say in the number of clusters. */
  private Optional<RunFacts.StickBreaking> choice() {
    return Optional.ofNullable(
        settings.get(Settings.CLUSTERS).isEmpty() ? facts.stickBreaking() : null);
  }

  private Optional<Concern> atMaximum() {
    return Optional.of(facts.clusters().size())
        .filter(
            chosen ->
                settings.get(Settings.CLUSTERS).isEmpty()
                    && chosen >= settings.get(Settings.MAX_CHOSEN))
        .map(
            chosen ->
                Concern.of(
                    Kind.CLUSTER_LIMIT,
                    "The number of clusters reached ",
                    Remedy.change(Settings.MAX_CHOSEN),
                    " ("
                        + settings.get(Settings.MAX_CHOSEN)
                        + "), so the data may hold more. Raise ",
                    Remedy.change(Settings.MAX_CHOSEN),
                    ", or compare numbers with ",
                    Remedy.SELECT,
                    "."));
  }

  private Optional<Concern> startsDisagree() {
    return choice()
        .filter(stage -> stage.clustersByStart().stream().distinct().count() > 1)
        .map(
            stage ->
                Concern.of(
                    Kind.CLUSTER_NUMBER,
                    "The starts disagree on the number of clusters: they found from "
                        + Collections.min(stage.clustersByStart())
                        + " to "
                        + Collections.max(stage.clustersByStart())
                        + ", and the fit uses "
                        + stage.chosen()
                        + ". Compare these with ",
                    Remedy.SELECT,
                    ", then set ",
                    Remedy.change(Settings.CLUSTERS),
                    "."));
  }

  private Optional<Concern> nearlyEmpty() {
    int clusters = facts.clusters().size();
    return named(clusters, cluster -> share(cluster) < NEARLY_EMPTY / clusters)
        .map(
            names ->
                Concern.of(
                    Kind.EMPTY_CLUSTER,
                    "Nearly empty: "
                        + names
                        + " (under "
                        + number(100 * NEARLY_EMPTY / clusters)
                        + "% of the tokens each). Such a cluster's coefficients may say more about the"
                        + " prior than the data. Try fewer ",
                    Remedy.change(Settings.CLUSTERS),
                    "."));
  }

  private Optional<Concern> unstable() {
    return named(facts.clusters().size(), this::isUnstable)
        .map(
            names ->
                Concern.of(
                    Kind.UNSTABLE,
                    "Unstable: "
                        + names
                        + " (stability below "
                        + LEAST_STABILITY
                        + "). Other starts divided these tokens differently, and the intervals leave"
                        + " that doubt out. Rely on the effects that survive, or try fewer ",
                    Remedy.change(Settings.CLUSTERS),
                    "."));
  }

  private Optional<Concern> dispersionAtBound() {
    double bound = settings.get(Settings.MAX_DISPERSION);
    return named(dispersions.size(), index -> heldByBound(dispersions.get(index), settings))
        .map(
            names ->
                Concern.of(
                    Kind.DISPERSION_BOUND,
                    "The dispersion"
                        + (dispersions.size() == 1 ? "" : " of " + names)
                        + " is held by its upper bound, "
                        + number(bound)
                        + ": abundances vary less than the bound allows, and intervals may be a little"
                        + " wide. Raise ",
                    Remedy.change(Settings.MAX_DISPERSION),
                    " if you want to estimate it."));
  }

  static boolean heldByBound(ParameterSummary dispersion, Settings settings) {
    return dispersion.mean() > NEAR_BOUND * settings.get(Settings.MAX_DISPERSION);
  }

  private double share(int cluster) {
    return facts.clusters().get(cluster).share();
  }

  private boolean isUnstable(int cluster) {
    Double stability = facts.clusters().get(cluster).stability();
    return stability != null && stability < LEAST_STABILITY;
  }

  private static Optional<String> named(int clusters, IntPredicate affected) {
    List<Integer> found = IntStream.range(0, clusters).filter(affected).boxed().toList();
    return found.isEmpty() ? Optional.empty() : Optional.of(numbered("cluster", found));
  }
}
