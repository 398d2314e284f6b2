package dev.covlda.io.internal.report;

import dev.covlda.RandomTerm;
import dev.covlda.internal.predict.Band;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.internal.summary.NamedParameter;
import dev.covlda.io.internal.analysis.Component;
import dev.covlda.io.internal.analysis.LevelEffects;
import dev.covlda.io.internal.formula.FieldAxes;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.StoredFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a fit has beyond the paper's model: its components, and the effects of its random terms. */
final class VariationData {
  /** Levels times clusters, over all terms: those with intervals, and those on maps. */
  private static final int MOST_BANDS = 20_000;

  private static final int MOST_MAPPED = 60_000;
  private static final int LEAST_LEVELS = 30;
  private static final int MOST_LEVELS = 500;

  private final FitResult result;
  private final int termCount;

  private VariationData(FitResult result) {
    this.result = result;
    termCount = result.design().randomTerms().size();
  }

  static @Nullable Json of(StoredFit fit, FitSummary summary) {
    Map<String, FieldAxes> axes = fit.fieldAxes();
    List<Component> components = Component.all(summary, axes);
    if (components.isEmpty()) {
      return null;
    }
    VariationData data = new VariationData(fit.result());
    List<Json> terms = new ArrayList<>();
    for (RandomTerm term : fit.result().design().randomTerms()) {
      LevelEffects effects = new LevelEffects(fit.result(), terms.size(), summary.level());
      terms.add(
          data.term(effects, axes.get(term.name()))
              .put("name", term.name())
              .put("count", term.levels().size()));
    }
    return new Json()
        .put("components", components.stream().map(VariationData::component).toList())
        .put("terms", terms);
  }

  private static Json component(Component component) {
    NamedParameter parameter = component.parameter();
    return Compact.band(Comparison.band(parameter.posterior(), 1))
        .put("parameter", parameter.variable())
        .put("term", component.term())
        .put("name", Compact.name(component.words()))
        .put("cluster", parameter.cluster() < 0 ? null : parameter.cluster())
        .put("rhat", Compact.number(parameter.posterior().rhat()))
        .put("essBulk", Compact.number(parameter.posterior().essBulk()))
        .put("essTail", Compact.number(parameter.posterior().essTail()));
  }

  private Json term(LevelEffects effects, @Nullable FieldAxes field) {
    if (field == null) {
      return groups(effects);
    }
    return field.columns().size() == 1
        ? line(effects, field.columns().get(0))
        : map(effects, field);
  }

  private int mostLevels() {
    return Compact.affordable(MOST_BANDS, result.clusters() * termCount, LEAST_LEVELS, MOST_LEVELS);
  }

  private Json groups(LevelEffects effects) {
    List<String> labels = effects.term().levels();
    int[] shown = Compact.sample(labels.size(), mostLevels());
    return bands(effects, shown).put("kind", "groups").put("labels", Compact.names(labels, shown));
  }

  private Json line(LevelEffects effects, Column axis) {
    RandomTerm term = effects.term();
    List<Integer> ordered =
        IntStream.range(0, term.levels().size())
            .boxed()
            .sorted(Comparator.comparingDouble(level -> term.position(level)[0]))
            .toList();
    int points = Math.min(ordered.size(), mostLevels());
    int[] shown = new int[points];
    Arrays.setAll(shown, at -> ordered.get((int) (at * (ordered.size() - 1L) / (points - 1))));
    return bands(effects, shown)
        .put("kind", "line")
        .put("axis", Compact.name(axis.name()))
        .put("date", axis.kind() == Column.Kind.DATE)
        .put("x", Arrays.stream(shown).mapToDouble(level -> term.position(level)[0]).toArray());
  }

  private Json bands(LevelEffects effects, int[] levels) {
    List<Json> byCluster = new ArrayList<>();
    while (byCluster.size() < result.clusters()) {
      int cluster = byCluster.size();
      byCluster.add(
          Compact.bands(
              Arrays.stream(levels)
                  .mapToObj(level -> effects.effect(level, cluster))
                  .map(effect -> new Band(effect.mean(), effect.lower(), effect.upper()))
                  .toList()));
    }
    return new Json()
        .put("effects", byCluster)
        .put("units", Arrays.stream(levels).map(effects::units).boxed().toList());
  }

  private Json map(LevelEffects effects, FieldAxes field) {
    RandomTerm term = effects.term();
    Column x = field.columns().get(0);
    return new Places(
            result,
            IntStream.range(0, term.units()).toArray(),
            (unit, cluster) -> effects.effect(term.level(unit), cluster).mean())
        .json(field.degrees() ? inOnePiece(x) : x, field.columns().get(1), MOST_MAPPED / termCount)
        .put("kind", "map")
        .put("degrees", field.degrees())
        .put("flattened", field.columns().size() > 2);
  }

  /** Counts longitudes on past 180 where that keeps a region together. */
  private static Column inOnePiece(Column longitude) {
    double[] eastward = Arrays.stream(longitude.numbers()).map(x -> x < 0 ? x + 360 : x).toArray();
    return 2 * span(eastward) < span(longitude.numbers())
        ? Column.ofNumbers(longitude.name(), eastward)
        : longitude;
  }

  private static double span(double[] values) {
    var range = Arrays.stream(values).summaryStatistics();
    return range.getMax() - range.getMin();
  }
}
