package dev.covlda.io.internal.report;

import dev.covlda.internal.predict.Band;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.internal.summary.ParameterSummary;
import dev.covlda.io.internal.analysis.Effects;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.StoredFit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Coefficients by term, rate ratios by comparison, and curves by covariate. */
final class EffectData {
  /** Terms times clusters, and comparisons times clusters. */
  private static final int MOST_ESTIMATES = 6000;

  /** Points times clusters, over all curves. */
  private static final int MOST_CURVE_POINTS = 25_000;

  private EffectData() {}

  static Json of(StoredFit fit, FitSummary summary) {
    int clusters = fit.result().clusters();
    int limit = Compact.affordable(MOST_ESTIMATES, clusters, 2, MOST_ESTIMATES);
    Effects effects = Effects.of(fit.result(), fit.covariates(), fit.coding(), summary.level());
    List<Comparison> comparisons = Comparison.all(fit, summary, effects);
    List<Effects.Curve> curves = effects.curves();
    List<Json> shownCurves = new ArrayList<>();
    long points = 0;
    for (Effects.Curve curve : curves) {
      if (points < MOST_CURVE_POINTS) {
        shownCurves.add(curve(fit, curve));
      }
      points += (long) curve.points().size() * clusters;
    }
    return new Json()
        .put("terms", terms(fit.result().design().terms(), summary, limit))
        .put(
            "comparisons",
            comparisons.stream().limit(limit).map(each -> json(each, fit, summary)).toList())
        .put("comparisonCount", comparisons.size())
        .put("curves", shownCurves)
        .put("curveCount", curves.size());
  }

  private static List<Json> terms(List<String> names, FitSummary summary, int limit) {
    List<Json> terms = new ArrayList<>();
    for (int term = 0; term < Math.min(limit, names.size()); term++) {
      List<Json> byCluster = new ArrayList<>();
      for (int row = term; row < summary.coefficients().size(); row += names.size()) {
        ParameterSummary posterior = summary.coefficients().get(row).posterior();
        byCluster.add(
            Compact.band(Comparison.band(posterior, 1))
                .put("clear", posterior.significant())
                .put("survives", summary.coefficients().get(row).survives())
                .put("rhat", Compact.number(posterior.rhat()))
                .put("essBulk", Compact.number(posterior.essBulk()))
                .put("essTail", Compact.number(posterior.essTail())));
      }
      terms.add(new Json().put("name", Compact.terms(names).get(term)).put("clusters", byCluster));
    }
    return terms;
  }

  private static Json json(Comparison comparison, StoredFit fit, FitSummary summary) {
    List<Json> ratios = new ArrayList<>();
    for (Band ratio : comparison.ratios()) {
      int cluster = ratios.size();
      ratios.add(
          Compact.band(ratio)
              .put("clear", comparison.clear(cluster))
              .put("survives", comparison.survives(fit.result(), summary, cluster)));
    }
    return new Json()
        .put("covariate", Compact.name(comparison.covariate()))
        .put("kind", comparison.kind().name())
        .put("step", comparison.step())
        .put("from", Compact.name(comparison.from()))
        .put("to", Compact.name(comparison.to()))
        .put("ratios", ratios);
  }

  private static Json curve(StoredFit fit, Effects.Curve curve) {
    List<Effects.Point> points = curve.points();
    return new Json()
        .put("covariate", Compact.name(curve.covariate()))
        .put("categorical", curve.categorical())
        .put("date", fit.covariates().column(curve.covariate()).kind() == Column.Kind.DATE)
        .put("labels", Compact.terms(points.stream().map(Effects.Point::label).toList()))
        .put("values", points.stream().map(Effects.Point::value).toList())
        .put("abundance", byCluster(points, Effects.Point::abundance))
        .put("proportion", byCluster(points, Effects.Point::proportion));
  }

  private static List<Json> byCluster(
      List<Effects.Point> points, Function<Effects.Point, List<Band>> measure) {
    List<List<Band>> byPoint = points.stream().map(measure).toList();
    List<Json> lines = new ArrayList<>();
    while (lines.size() < byPoint.get(0).size()) {
      int cluster = lines.size();
      lines.add(Compact.bands(byPoint.stream().map(bands -> bands.get(cluster)).toList()));
    }
    return lines;
  }
}
