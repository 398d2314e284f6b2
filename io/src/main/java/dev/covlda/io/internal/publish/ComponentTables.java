package dev.covlda.io.internal.publish;

import dev.covlda.RandomTerm;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.internal.summary.NamedParameter;
import dev.covlda.internal.summary.ParameterSummary;
import dev.covlda.io.internal.analysis.Component;
import dev.covlda.io.internal.analysis.LevelEffects;
import dev.covlda.io.internal.formula.FieldAxes;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.output.CsvOutput;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.io.internal.store.StoredFit;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The tables of what a fit has beyond the paper's model. Each is written only if it has rows. */
final class ComponentTables {
  static final String COMPONENTS = "variance_components.csv";
  static final String GROUPS = "group_effects.csv";
  static final String FIELDS = "field_effects.csv";

  private static final String EFFECT_COLUMNS = "units,cluster,mean,sd,lower,upper,significant";
  private static final int AXES = 3;
  private static final int SECONDS_IN_DAY = 86_400;

  private final FitResult result;
  private final double level;
  private final Map<String, FieldAxes> axes;
  private final List<Component> components;

  ComponentTables(StoredFit fit, FitSummary summary) {
    result = fit.result();
    level = summary.level();
    axes = fit.fieldAxes();
    components = Component.all(summary, axes);
  }

  void write(OutputFolder folder) {
    if (!components.isEmpty()) {
      CsvOutput.write(
          folder.resolve(COMPONENTS),
          header("parameter,term,cluster,mean,sd,lower,upper,rhat,ess_bulk,ess_tail"),
          csv -> components.forEach(component -> row(csv, component)));
    }
    writeEffects(folder, GROUPS, "term,group,", false);
    writeEffects(folder, FIELDS, "term,coordinate_1,coordinate_2,coordinate_3,", true);
  }

  private static List<String> header(String columns) {
    return List.of(columns.split(","));
  }

  private static void row(CsvOutput csv, Component component) {
    NamedParameter parameter = component.parameter();
    ParameterSummary posterior = parameter.posterior();
    csv.text(parameter.variable()).text(component.term());
    if (parameter.cluster() < 0) {
      csv.number(Double.NaN);
    } else {
      csv.number(parameter.cluster() + 1L);
    }
    csv.number(posterior.mean()).number(posterior.sd());
    csv.number(posterior.lower()).number(posterior.upper());
    csv.number((float) posterior.rhat());
    csv.number((float) posterior.essBulk()).number((float) posterior.essTail());
    csv.endRow();
  }

  private void writeEffects(OutputFolder folder, String name, String keys, boolean fields) {
    List<RandomTerm> terms = result.design().randomTerms();
    List<Integer> chosen =
        IntStream.range(0, terms.size())
            .filter(term -> terms.get(term).isField() == fields)
            .boxed()
            .toList();
    if (!chosen.isEmpty()) {
      CsvOutput.write(
          folder.resolve(name),
          header(keys + EFFECT_COLUMNS),
          csv -> chosen.forEach(term -> rows(csv, new LevelEffects(result, term, level))));
    }
  }

  private void rows(CsvOutput csv, LevelEffects effects) {
    RandomTerm term = effects.term();
    for (int at = 0; at < term.levels().size(); at++) {
      for (int cluster = 0; cluster < result.clusters(); cluster++) {
        csv.text(term.name());
        if (term.isField()) {
          position(csv, Objects.requireNonNull(axes.get(term.name())), effects.firstUnit(at));
        } else {
          csv.text(term.levels().get(at));
        }
        LevelEffects.Effect effect = effects.effect(at, cluster);
        csv.number((long) effects.units(at)).number(cluster + 1L);
        csv.number(effect.mean()).number(effect.sd()).number(effect.lower()).number(effect.upper());
        csv.flag(effect.significant()).endRow();
      }
    }
  }

  private static void position(CsvOutput csv, FieldAxes field, int unit) {
    for (Column axis : field.columns()) {
      double value = axis.numbers()[unit];
      if (axis.kind() == Column.Kind.DATE) {
        csv.text(date(value));
      } else {
        csv.number(value);
      }
    }
    IntStream.range(field.columns().size(), AXES).forEach(axis -> csv.number(Double.NaN));
  }

  private static String date(double days) {
    return days == Math.rint(days)
        ? LocalDate.ofEpochDay((long) days).toString()
        : LocalDateTime.ofEpochSecond(Math.round(days * SECONDS_IN_DAY), 0, ZoneOffset.UTC)
            .toString();
  }

  /** Returns run.json's summary of the model. */
  Json model() {
    Settings settings = result.settings();
    return new Json()
        .put("totals", settings.plain(Settings.TOTALS))
        .put("clumps", settings.plain(Settings.CLUMPS))
        .put("learnt_prior", settings.get(Settings.PRIOR_VARIANCE).learnt())
        .put("random_terms", result.design().randomTerms().stream().map(this::describe).toList())
        .put("components", components.stream().map(ComponentTables::describe).toList());
  }

  private Json describe(RandomTerm term) {
    FieldAxes field = axes.get(term.name());
    Json json =
        new Json()
            .put("term", term.name())
            .put("kind", term.isField() ? "field" : "groups")
            .put("levels", term.levels().size());
    return field == null
        ? json
        : json.put("coordinates", field.columns().stream().map(Column::name).toList())
            .put("range_unit", field.unit().isEmpty() ? null : field.unit());
  }

  private static Json describe(Component component) {
    NamedParameter parameter = component.parameter();
    return new Json()
        .put("parameter", parameter.variable())
        .put("term", component.term().isEmpty() ? null : component.term())
        .put("cluster", parameter.cluster() < 0 ? null : parameter.cluster() + 1)
        .put("mean", parameter.posterior().mean())
        .put("lower", parameter.posterior().lower())
        .put("upper", parameter.posterior().upper());
  }
}
