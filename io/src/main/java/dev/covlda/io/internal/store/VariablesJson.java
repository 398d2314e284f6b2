package dev.covlda.io.internal.store;

import dev.covlda.internal.result.Dimension;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.io.internal.output.Json;
import java.util.List;
import java.util.stream.Stream;

/** The variables of fit.h5: what each is called, how it is kept, and where it lies. */
final class VariablesJson {
  static final String PATH = "covlda/variables";

  private VariablesJson() {}

  static String group(DrawVariable variable) {
    return switch (variable.kind()) {
      case PARAMETER, AUXILIARY -> "posterior";
      case STATISTIC -> "sample_stats";
      case LARGE, LARGE_COUNTS -> variable.name() + "_draws";
    };
  }

  static String write(FitResult fit) {
    Json json = new Json();
    Stream.concat(
            fit.draws().layout().variables().stream(),
            fit.snapshots().stream().map(Snapshots::variable))
        .forEach(
            variable -> {
              Json sizes = new Json();
              variable.dimensions().forEach(each -> sizes.put(each.name(), each.size()));
              json.put(
                  variable.name(),
                  new Json()
                      .put("kind", variable.kind().name())
                      .put("dimensions", sizes)
                      .put("most_kept", variable.mostKept()));
            });
    return json.indented();
  }

  static List<DrawVariable> read(String text) {
    Json json = Json.parse(text);
    return json.keys().stream().map(name -> read(name, json.object(name))).toList();
  }

  private static DrawVariable read(String name, Json json) {
    Json sizes = json.object("dimensions");
    return new DrawVariable(
        name,
        DrawVariable.Kind.valueOf(json.text("kind")),
        sizes.keys().stream().map(key -> new Dimension(key, sizes.number(key).intValue())).toList(),
        json.number("most_kept").intValue());
  }
}
