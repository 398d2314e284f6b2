package dev.covlda.internal.summary;

import static dev.covlda.internal.summary.FitSummary.HIGHEST_RHAT;
import static dev.covlda.internal.summary.FitSummary.LEAST_ESS;
import static dev.covlda.internal.summary.Wording.number;
import static dev.covlda.internal.summary.Wording.numbered;

import dev.covlda.PriorScale;
import dev.covlda.Warning.Kind;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.advice.Remedy;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Warnings that the draws do not yet describe the posterior. */
final class ChainWarnings {

  private static final int LEAST_DRAWS = 6;
  private static final int LONG_CHAIN = 10_000;

  private final FitResult fit;
  private final List<Parameter> parameters = new ArrayList<>();
  private final ParameterSummary logLikelihood;

  /** The cluster is -1 where it belongs to none. */
  private record Parameter(String name, int cluster, ParameterSummary posterior) {
    double rhat() {
      return posterior.rhat();
    }

    double ess() {
      return posterior.leastEss();
    }
  }

  ChainWarnings(
      FitResult fit,
      List<FitSummary.Coefficient> coefficients,
      List<ParameterSummary> dispersions,
      List<NamedParameter> others,
      ParameterSummary logLikelihood) {
    this.fit = fit;
    this.logLikelihood = logLikelihood;
    for (FitSummary.Coefficient row : coefficients) {
      String name = row.term() + " in cluster " + (row.cluster() + 1);
      parameters.add(new Parameter(name, row.cluster(), row.posterior()));
    }
    for (int cluster = 0; cluster < dispersions.size(); cluster++) {
      String owner = dispersions.size() == 1 ? "" : " of cluster " + (cluster + 1);
      parameters.add(
          new Parameter(
              "the dispersion" + owner, owner.isEmpty() ? -1 : cluster, dispersions.get(cluster)));
    }
    for (NamedParameter other : others) {
      String owner = other.cluster() < 0 ? "" : " in cluster " + (other.cluster() + 1);
      parameters.add(
          new Parameter("the " + other.name() + owner, other.cluster(), other.posterior()));
    }
  }

  List<Concern> all() {
    return Stream.of(partial(), tooShort(), frozen(), rhat().or(this::drifting).or(this::ess))
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<Concern> partial() {
    if (!fit.facts().partial()) {
      return Optional.empty();
    }
    return Optional.of(
        Concern.of(
            Kind.PARTIAL,
            "This fit is partial: the results rest on "
                + fit.draws().length()
                + " draws from each of "
                + fit.draws().chains()
                + " chains. Run ",
            Remedy.RESUME,
            " to finish it."));
  }

  private Optional<Concern> tooShort() {
    if (fit.draws().length() >= LEAST_DRAWS) {
      return Optional.empty();
    }
    return Optional.of(
        Concern.of(
            Kind.TOO_FEW_DRAWS,
            "There are too few draws to judge convergence or to trust an interval. Run again with ",
            Remedy.extend(Settings.DRAWS, 1000),
            "."));
  }

  private Optional<Concern> frozen() {
    List<Parameter> frozen =
        parameters.stream().filter(each -> !each.posterior().frozenChains().isEmpty()).toList();
    if (frozen.isEmpty()) {
      return Optional.empty();
    }
    List<Integer> chains =
        frozen.stream()
            .flatMap(each -> each.posterior().frozenChains().stream())
            .map(position -> fit.facts().chains().get(position).id())
            .distinct()
            .sorted()
            .toList();
    return Optional.of(
        Concern.of(
            Kind.FROZEN,
            "The sampler is frozen in "
                + numbered("chain", chains)
                + ": "
                + part(frozen)
                + " stopped moving, such as "
                + frozen.get(0).name()
                + ". Do not use these results. Look for extreme covariate values, then fit again with ",
            Remedy.set(Settings.PRIOR_SCALE, PriorScale.SCALED),
            " and a longer ",
            Remedy.change(Settings.WARMUP),
            "."));
  }

  private Optional<Concern> rhat() {
    List<Parameter> high = parameters.stream().filter(each -> each.rhat() > HIGHEST_RHAT).toList();
    return high.stream()
        .max(Comparator.comparingDouble(Parameter::rhat))
        .map(
            worst ->
                highRhat(
                    ("R-hat is above 1.05 for " + part(high))
                        + (" (worst " + number(worst.rhat()) + ", " + worst.name() + "). ")));
  }

  private Optional<Concern> drifting() {
    if (!(logLikelihood.rhat() > HIGHEST_RHAT)) {
      return Optional.empty();
    }
    return Optional.of(
        highRhat(
            ("R-hat is " + number(logLikelihood.rhat()))
                + " for the log-likelihood, so the compositions may not have settled. "));
  }

  private Concern highRhat(String finding) {
    Concern concern = Concern.of(Kind.HIGH_RHAT, finding);
    if (fit.draws().chains() == 1) {
      return concern.adding(
          "The two halves of the one chain differ, so it is still drifting or moves slowly."
              + " Fit again with a longer ",
          Remedy.change(Settings.WARMUP),
          " and ",
          Remedy.set(Settings.CHAINS, 4),
          ".");
    }
    if (fit.settings().get(Settings.INDEPENDENT_STARTS)) {
      return concern.adding(
          "The chains started independently, so they may have found different clusters, which"
              + " pooling blurs. Try fewer ",
          Remedy.change(Settings.CLUSTERS),
          ", or leave out ",
          Remedy.set(Settings.INDEPENDENT_STARTS, true),
          " to continue every chain from the best start.");
    }
    return runLonger(concern, parameters.stream().mapToDouble(Parameter::ess).min().orElseThrow());
  }

  private Optional<Concern> ess() {
    List<Parameter> low = parameters.stream().filter(each -> each.ess() < LEAST_ESS).toList();
    return low.stream()
        .min(Comparator.comparingDouble(Parameter::ess))
        .map(
            worst ->
                runLonger(
                    Concern.of(
                        Kind.LOW_ESS,
                        ("The effective sample size is below 400 for " + part(low))
                            + (" (worst " + (long) worst.ess() + ", " + worst.name())
                            + "), so their means and intervals are rough. "),
                    worst.ess()));
  }

  private Concern runLonger(Concern concern, double ess) {
    int untilEss = fit.settings().get(Settings.UNTIL_ESS);
    long factor = (long) Math.ceil(LEAST_ESS / Math.max(1, ess));
    Remedy thin = Remedy.set(Settings.THIN, Optional.of((int) (factor * fit.thin())));
    if (untilEss >= LEAST_ESS && fit.draws().length() >= fit.settings().get(Settings.MAX_DRAWS)) {
      return concern.adding(
          "The run stopped at ",
          Remedy.change(Settings.MAX_DRAWS),
          ": raise it and ",
          new Remedy.Worded("--resume", "run again"),
          ", or fit again with ",
          thin,
          ".");
    }

    Concern longer = concern.adding("Run again with ", Remedy.extend(Settings.UNTIL_ESS, target()));
    return factor * fit.draws().length() > LONG_CHAIN
        ? longer.adding(", or fit again with ", thin, " to keep the files small.")
        : longer.adding(".");
  }

  /** --until-ess watches the bulk size alone, so a tail can need a higher target. */
  private int target() {
    int untilEss = fit.settings().get(Settings.UNTIL_ESS);
    return untilEss >= LEAST_ESS ? 2 * untilEss : LEAST_ESS;
  }

  private String part(List<Parameter> some) {
    List<Integer> clusters = some.stream().map(Parameter::cluster).distinct().sorted().toList();
    boolean confined = clusters.get(0) >= 0 && 2 * clusters.size() <= fit.clusters();
    return (some.size() + " of " + parameters.size() + " parameters")
        + (confined && some.size() > 1 ? ", all in " + numbered("cluster", clusters) : "");
  }
}
