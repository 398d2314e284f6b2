package dev.covlda.io.internal.report;

import static dev.covlda.internal.summary.FitSummary.HIGHEST_RHAT;
import static dev.covlda.internal.summary.FitSummary.LEAST_ESS;

import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.result.ThinnedDraws;
import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.internal.summary.NamedParameter;
import dev.covlda.internal.summary.ParameterSummary;
import dev.covlda.internal.summary.Standing;
import dev.covlda.io.internal.analysis.Component;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.StoredFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The verdict on the chains, and the traces behind it. */
final class TrustData {
  /** Past this the estimates themselves are in doubt, not only their last digits. */
  private static final double FAR_RHAT = 1.1;

  private static final int TRACE_POINTS = 2000;
  private static final int WORST_COEFFICIENTS = 4;
  private static final int WORST_COMPONENTS = 3;

  /** A log-likelihood moves in its last digits. */
  private static final int TRACE_DIGITS = 7;

  /** A column of the draws. The cluster is -1 where it belongs to none. */
  private record Parameter(
      String name, String axis, int cluster, int column, ParameterSummary posterior) {
    double rhat() {
      return posterior.rhat();
    }

    double ess() {
      return posterior.leastEss();
    }

    boolean frozen() {
      return !posterior.frozenChains().isEmpty();
    }
  }

  private TrustData() {}

  static Json of(StoredFit fit, FitSummary summary) {
    FitResult result = fit.result();
    DrawLayout layout = result.draws().layout();
    List<String> terms = Compact.terms(result.design().terms());
    List<Parameter> coefficients = new ArrayList<>();
    for (FitSummary.Coefficient row : summary.coefficients()) {
      coefficients.add(
          new Parameter(
              terms.get(coefficients.size() % terms.size()),
              "Coefficient",
              row.cluster(),
              coefficients.size(),
              row.posterior()));
    }
    List<Parameter> dispersions = new ArrayList<>();
    for (ParameterSummary posterior : summary.dispersions()) {
      int cluster = dispersions.size();
      int owner = layout.dispersions() == 1 ? -1 : cluster;
      dispersions.add(
          new Parameter("Dispersion", "Dispersion", owner, layout.dispersion(cluster), posterior));
    }
    Parameter likelihood =
        new Parameter(
            "Log-likelihood",
            "Log-likelihood",
            -1,
            layout.first(PaperVariables.LOG_LIKELIHOOD),
            summary.logLikelihood());

    List<Parameter> components =
        Component.all(summary, fit.fieldAxes()).stream().map(TrustData::parameter).toList();

    List<Parameter> judged = new ArrayList<>(coefficients);
    judged.addAll(components);
    judged.addAll(dispersions);
    double rhat = likelihood.rhat();
    double ess = Double.POSITIVE_INFINITY;
    for (Parameter parameter : judged) {
      rhat = Math.max(rhat, parameter.rhat());
      ess = Math.min(ess, parameter.ess());
    }
    boolean frozen = judged.stream().anyMatch(Parameter::frozen);
    List<String> warnings =
        Stream.concat(
                fit.fileWarnings().stream(), summary.warnings().stream().map(Concern::forCommand))
            .toList();

    List<Parameter> traced = new ArrayList<>(List.of(likelihood));
    traced.addAll(worst(dispersions, 1));
    traced.addAll(worst(coefficients, WORST_COEFFICIENTS));
    traced.addAll(worst(components, WORST_COMPONENTS));
    List<Standing> standings =
        IntStream.range(0, result.clusters())
            .mapToObj(cluster -> Standing.of(result, summary, cluster))
            .toList();
    String verdict = verdict(result, frozen, rhat, ess, !warnings.isEmpty());
    boolean sharedSettled =
        judged.stream()
            .filter(each -> each.cluster() < 0)
            .allMatch(each -> each.rhat() <= HIGHEST_RHAT);
    int unsettled = Collections.frequency(standings, Standing.UNSETTLED);
    boolean few = unsettled > 0 && 2 * unsettled < standings.size() && sharedSettled;
    return new Json()
        .put("verdict", few && Set.of("unsettled", "nearly").contains(verdict) ? "mostly" : verdict)
        .put("standings", standings.stream().map(Forms::word).toList())
        .put("warnings", warnings)
        .put("rhat", rhat)
        .put("ess", ess)
        .put("highestRhat", HIGHEST_RHAT)
        .put("leastEss", LEAST_ESS)
        .put("leastStability", FitSummary.LEAST_STABILITY)
        .put("chains", result.facts().chains().stream().map(chain -> chain.id() + 1).toList())
        .putAll(traces(result.draws(), traced));
  }

  private static Parameter parameter(Component component) {
    NamedParameter own = component.parameter();
    return new Parameter(
        Compact.name(component.words()), "Value", own.cluster(), own.column(), own.posterior());
  }

  /** Returns a key of the verdicts that trust.js words. */
  private static String verdict(
      FitResult result, boolean frozen, double rhat, double ess, boolean warned) {
    if (frozen) {
      return "frozen";
    }
    if (result.facts().partial()) {
      return "partial";
    }
    if (Double.isNaN(rhat) || Double.isNaN(ess)) {
      return "short";
    }
    if (rhat > HIGHEST_RHAT) {
      return rhat > FAR_RHAT ? "unsettled" : "nearly";
    }
    if (ess < LEAST_ESS) {
      return "rough";
    }
    return warned ? "care" : "good";
  }

  /** Takes the worst by R-hat and by sample size in turn. An undefined one counts as the worst. */
  private static Set<Parameter> worst(List<Parameter> all, int limit) {
    List<Parameter> byRhat =
        all.stream().sorted(Comparator.comparingDouble(Parameter::rhat).reversed()).toList();
    List<Parameter> byEss =
        all.stream().sorted(Comparator.comparingDouble(Parameter::ess)).toList();
    Set<Parameter> worst = new LinkedHashSet<>();
    for (int turn = 0; worst.size() < Math.min(limit, all.size()); turn++) {
      worst.add((turn % 2 == 0 ? byRhat : byEss).get(turn / 2));
    }
    return worst;
  }

  private static Json traces(Draws all, List<Parameter> traced) {
    Draws draws = ThinnedDraws.atMost(all, TRACE_POINTS);
    double[][][] values = new double[traced.size()][draws.chains()][draws.length()];
    double[] row = new double[draws.layout().columns()];
    for (int chain = 0; chain < draws.chains(); chain++) {
      for (int draw = 0; draw < draws.length(); draw++) {
        draws.read(chain, draw, row);
        for (int trace = 0; trace < values.length; trace++) {
          values[trace][chain][draw] =
              Compact.number(row[traced.get(trace).column()], TRACE_DIGITS);
        }
      }
    }
    List<Json> traces = new ArrayList<>();
    for (Parameter parameter : traced) {
      traces.add(
          new Json()
              .put("name", parameter.name())
              .put("axis", parameter.axis())
              .put("cluster", parameter.cluster() < 0 ? null : parameter.cluster())
              .put("rhat", parameter.rhat())
              .put("ess", parameter.ess())
              .put("chains", Arrays.asList(values[traces.size()])));
    }
    return new Json()
        .put("stride", draws instanceof ThinnedDraws thinned ? thinned.stride() : 1)
        .put("traces", traces);
  }
}
