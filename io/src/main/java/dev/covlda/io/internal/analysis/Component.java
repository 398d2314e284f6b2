package dev.covlda.io.internal.analysis;

import dev.covlda.internal.result.ExtendedVariables;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.internal.summary.NamedParameter;
import dev.covlda.io.internal.formula.FieldAxes;
import java.util.List;
import java.util.Map;

/**
 * A parameter that the paper's model lacks, such as the sd of a random term.
 *
 * @param term the fixed or random term that it belongs to, or nothing
 * @param words what it is, for a reader, without its cluster
 */
public record Component(NamedParameter parameter, String term, String words) {
  /** Returns a fit's components, given the axes of its fields. The paper's model has none. */
  public static List<Component> all(FitSummary summary, Map<String, FieldAxes> fields) {
    return summary.others().stream().map(parameter -> of(parameter, fields)).toList();
  }

  private static Component of(NamedParameter parameter, Map<String, FieldAxes> fields) {
    String term = String.join(", ", parameter.labels());
    FieldAxes axes = fields.get(term);
    String range = "range of " + term;
    String unit = axes == null || axes.unit().isEmpty() ? "" : ", in " + axes.unit();
    String variable = parameter.variable();
    boolean ofTotal = variable.startsWith(ExtendedVariables.TOTAL);
    String words =
        switch (ofTotal ? variable.substring(ExtendedVariables.TOTAL.length()) : variable) {
          case "beta" -> term;
          case "dispersion" -> "dispersion";
          case ExtendedVariables.RANDOM_SD -> "sd of " + term;
          case ExtendedVariables.FIELD_RANGE -> range + unit;
          case ExtendedVariables.SLOPE_SD -> "prior sd of slopes";
          case ExtendedVariables.CLUMPING_SPREAD -> "sd of log clumping";
          case ExtendedVariables.CLUMP_SIZE -> "tokens in a clump";
          default -> parameter.name();
        };
    return new Component(parameter, term, (ofTotal ? "total: " : "") + words);
  }
}
