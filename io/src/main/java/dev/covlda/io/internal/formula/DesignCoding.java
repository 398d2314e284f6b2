package dev.covlda.io.internal.formula;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.numeric.Aliasing;
import dev.covlda.io.internal.formula.numeric.Population;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.DeclaredFactor;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.output.Json;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A formula with the levels, centres and knots of the fitted data, so that new units are coded
 * alike.
 */
public final class DesignCoding {
  private record Stored(
      String formula,
      List<String> dotColumns,
      Map<String, Column.Kind> kinds,
      List<String> terms,
      Map<String, String> references,
      Learnt learnt) {}

  private final Stored stored;
  private final Formula formula;

  private DesignCoding(Stored stored) {
    this.stored = stored;
    formula =
        Formula.parse(
            stored.formula, stored.dotColumns, stored.kinds.keySet(), stored.learnt.version());
  }

  /**
   * Learns a coding in which a dot stands for every column, and first levels are the references.
   */
  public static DesignCoding learn(String formula, CovariateTable table, int @Nullable [] totals) {
    return learn(formula, table.columnNames(), Map.of(), table, totals);
  }

  /**
   * Learns a coding from the data to be fitted.
   *
   * @param dotColumns the columns that a dot stands for
   * @param references the reference level of some factors, by column
   * @throws InputException if the formula is malformed, does not suit the table, or gives aliased
   *     columns
   */
  public static DesignCoding learn(
      String text,
      List<String> dotColumns,
      Map<String, String> references,
      CovariateTable table,
      int @Nullable [] totals) {
    return learn(text, dotColumns, references, table, totals, null);
  }

  /**
   * As the other, but learns from a population if there is one. The table is then a sample of it.
   */
  public static DesignCoding learn(
      String text,
      List<String> dotColumns,
      Map<String, String> references,
      CovariateTable table,
      int @Nullable [] totals,
      @Nullable Population population) {
    Formula formula = Formula.parse(text, dotColumns, table.columnNames(), Learnt.VERSION);
    Learnt learnt = Learnt.nothingYet();
    for (String variable : formula.variables()) {
      table
          .find(variable)
          .map(column -> table.factors().get(column.name()))
          .ifPresent(factor -> learnt.factors().put(variable, factor));
    }
    Design design =
        DesignMatrix.build(formula, new Evaluator(table, totals, learnt, population), references);
    Map<String, Column.Kind> kinds = new TreeMap<>();
    formula.variables().forEach(name -> kinds.put(name, table.column(name).kind()));
    DesignCoding coding =
        new DesignCoding(
            new Stored(
                text,
                formula.dotColumns(),
                kinds,
                design.terms(),
                new TreeMap<>(references),
                learnt.closed()));
    if (population == null) {
      Aliasing.requireFullRank(design);
    } else {
      SpanningRows.requireFullRank(design, coding.toJson(), population);
    }
    for (String variable : references.keySet()) {
      if (coding.levels(variable).isEmpty()) {
        throw new InputException(
            "--reference names "
                + Names.quote(variable)
                + ", which is not a factor in "
                + text
                + ".");
      }
    }
    return coding;
  }

  /** Returns the formula's text. */
  public String formula() {
    return stored.formula;
  }

  /** Returns the columns that the formula uses, offsets and random terms included. */
  public List<String> variables() {
    return formula.variables();
  }

  /** Returns the {@link #variables} that the fixed terms and offsets use. */
  public List<String> fixedVariables() {
    return formula.fixedVariables();
  }

  /** Returns the units' coordinates in each field, by the name of its term. */
  public Map<String, FieldAxes> fieldAxes(CovariateTable table, Counts counts) {
    return formula.random().axes(new Evaluator(table, totals(counts), stored.learnt, null));
  }

  /** Says what was assumed, or looks odd, in the random terms of the fitted units' design. */
  public List<String> notes(CovariateTable table, Counts counts, Design design) {
    Evaluator evaluator = new Evaluator(table, totals(counts), stored.learnt, null);
    return formula.random().notes(evaluator, design.randomTerms());
  }

  /** Returns what one of the {@link #variables} held in the fit. */
  public Column.Kind kind(String variable) {
    return Objects.requireNonNull(stored.kinds.get(variable), variable);
  }

  /** Returns the names of the design's columns. */
  public List<String> terms() {
    return stored.terms;
  }

  /**
   * Returns the values of a variable in the order of their levels, the reference first; none unless
   * it is used as a factor. They are spelt as in the data, whatever labels the formula gives them.
   */
  public List<String> levels(String variable) {
    Map<String, String> levels =
        formula
            .codedPredictors()
            .filter(predictor -> FactorCalls.isFactorOf(predictor, variable))
            .filter(predictor -> stored.learnt.levels().containsKey(predictor.spelling()))
            .map(predictor -> FactorCalls.levelsByValue(predictor, stored.learnt))
            .findFirst()
            .orElse(Map.of());
    String reference = stored.references.get(variable);
    return levels.entrySet().stream()
        .sorted(Comparator.comparing(entry -> !entry.getValue().equals(reference)))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Returns whether the formula uses each unit's total count. */
  public boolean needsTotals() {
    return formula.usesTotal();
  }

  /**
   * Codes units as the fitted ones were. The random terms have the same names and order, but their
   * levels are these units' own, which may be new.
   *
   * @param totals each unit's total count, if known
   * @throws InputException if a column, a value or needed totals are missing, or a level is unknown
   */
  public Design apply(CovariateTable table, int @Nullable [] totals) {
    Design design =
        DesignMatrix.build(
            formula, new Evaluator(table, totals, stored.learnt, null), stored.references);
    if (!design.terms().equals(stored.terms)) {
      throw new InputException(
          ("These covariates give the terms " + Names.some(design.terms(), 12))
              + (", but the fit has " + Names.some(stored.terms, 12) + "."));
    }
    return design;
  }

  /** Codes units whose counts are known. */
  public Design applyWithTotals(CovariateTable table, Counts counts) {
    return apply(table, totals(counts));
  }

  /** Returns each unit's total count. */
  public static int[] totals(Counts counts) {
    return IntStream.range(0, counts.units()).map(counts::unitTotal).toArray();
  }

  /** Returns the versioned form that {@link #fromJson} reads. */
  public String toJson() {
    Json kinds = new Json();
    stored.kinds.forEach((name, kind) -> kinds.put(name, kind.name()));
    Json factors = new Json();
    stored.learnt.factors().forEach((name, factor) -> factors.put(name, factor.toJson()));
    Json json =
        new Json()
            .put("version", stored.learnt.version())
            .put("formula", stored.formula)
            .put("dot_columns", stored.dotColumns)
            .put("kinds", kinds)
            .put("terms", stored.terms)
            .put("levels", stored.learnt.levels())
            .put("constants", stored.learnt.constants())
            .put("labels", stored.learnt.labels())
            .put("references", stored.references);
    return (factors.keys().isEmpty() ? json : json.put("factors", factors)).toString();
  }

  /**
   * Restores a coding.
   *
   * @throws InputException if it is damaged, or from a later version
   */
  public static DesignCoding fromJson(String text) {
    try {
      Json json = Json.parse(text);
      int version = json.number("version").intValue();
      if (version > Learnt.VERSION) {
        throw new InputException("The stored formula comes from a later covlda. Use that version.");
      }
      // Version 1 has no labels, and its levels already start with their references.
      Learnt learnt =
          new Learnt(
              entries(json.object("levels"), DesignCoding::texts),
              version == 1 ? Map.of() : entries(json.object("labels"), DesignCoding::texts),
              entries(json.object("constants"), DesignCoding::numbers),
              json.has("factors")
                  ? entries(
                      json.object("factors"),
                      (all, key) -> DeclaredFactor.fromJson(all.object(key)))
                  : Map.of(),
              version,
              false);
      return new DesignCoding(
          new Stored(
              json.text("formula"),
              json.list("dot_columns", String.class),
              entries(json.object("kinds"), (all, key) -> Column.Kind.valueOf(all.text(key))),
              json.list("terms", String.class),
              version == 1 ? Map.of() : json.texts("references"),
              learnt));
    } catch (IllegalArgumentException e) {
      throw new InputException("The stored formula is damaged: " + e.getMessage(), e);
    }
  }

  private static List<String> texts(Json object, String key) {
    return object.list(key, String.class);
  }

  private static double[] numbers(Json object, String key) {
    return object.list(key, Number.class).stream().mapToDouble(Number::doubleValue).toArray();
  }

  private static <T> Map<String, T> entries(Json object, BiFunction<Json, String, T> value) {
    Map<String, T> entries = new TreeMap<>();
    object.keys().forEach(key -> entries.put(key, value.apply(object, key)));
    return entries;
  }
}
