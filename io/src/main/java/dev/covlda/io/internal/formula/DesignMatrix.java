package dev.covlda.io.internal.formula;

import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.numeric.Bases;
import dev.covlda.io.internal.input.DeclaredFactor;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * Lays out the columns of a formula's terms as R's model.matrix does, with R's default contrasts.
 */
final class DesignMatrix {
  private record Part(String name, IntToDoubleFunction value) {}

  private final Formula formula;
  private final Evaluator evaluator;
  private final Map<String, String> references;
  private final Map<Integer, Value> values = new HashMap<>();
  private final List<Part> parts = new ArrayList<>();
  private boolean spansIntercept;

  private DesignMatrix(Formula formula, Evaluator evaluator, Map<String, String> references) {
    this.references = references;
    this.formula = formula;
    this.evaluator = evaluator;
    spansIntercept = formula.intercept();
  }

  static Design build(Formula formula, Evaluator evaluator, Map<String, String> references) {
    DesignMatrix matrix = new DesignMatrix(formula, evaluator, references);
    if (formula.intercept()) {
      matrix.parts.add(new Part(Design.INTERCEPT, unit -> 1));
    }
    for (int term = 0; term < formula.terms().size(); term++) {
      matrix.addTerm(term);
    }
    Design design = matrix.fill();
    for (RandomTerm term : formula.random().build(evaluator, references)) {
      design = design.with(term);
    }
    return design;
  }

  private void addTerm(int term) {
    List<Part> products = List.of();
    for (int predictor : formula.terms().get(term).stream().toArray()) {
      List<Part> own = partsOf(predictor, term);
      Expansion.requireWidth(parts.size() + (long) Math.max(1, products.size()) * own.size());
      products = products.isEmpty() ? own : multiply(products, own);
    }
    parts.addAll(products);
  }

  private static List<Part> multiply(List<Part> fast, List<Part> slow) {
    List<Part> products = new ArrayList<>();
    for (Part second : slow) {
      for (Part first : fast) {
        products.add(
            new Part(
                first.name + ":" + second.name,
                unit -> first.value.applyAsDouble(unit) * second.value.applyAsDouble(unit)));
      }
    }
    return products;
  }

  private List<Part> partsOf(int predictor, int term) {
    Expression expression = formula.predictor(predictor);
    String name = expression.spelling();
    Value value =
        values.computeIfAbsent(
            predictor, key -> new FactorCalls(evaluator).predictor(expression, references));
    List<Part> own = new ArrayList<>();
    if (value instanceof Value.Factor factor) {
      Limits.require(
          factor.levels().size(), Limits.DESIGN_WIDTH, "In the formula, " + name, "levels");
      // Without an intercept, the first factor keeps all its levels and stands in for it.
      boolean contrasts = spansIntercept && hasMargin(term, predictor);
      spansIntercept = true;
      DeclaredFactor declared =
          expression.kind() == Expression.Kind.NAME
              ? evaluator.learnt().factors().get(expression.text())
              : null;
      if (contrasts && declared != null && !declared.contrasts().isEmpty()) {
        return declaredContrasts(expression, factor, declared);
      } else if (contrasts && factor.ordered()) {
        return trends(expression, factor);
      }
      for (int level = contrasts ? 1 : 0; level < factor.levels().size(); level++) {
        int code = level;
        own.add(
            new Part(name + factor.levels().get(level), u -> factor.codes()[u] == code ? 1 : 0));
      }
    } else if (value instanceof Value.Basis basis) {
      for (double[] column : basis.columns()) {
        own.add(
            new Part(basis.columns().length == 1 ? name : name + (own.size() + 1), u -> column[u]));
      }
    } else if (value instanceof Value.Numbers numbers) {
      own.add(new Part(name, unit -> numbers.values()[unit]));
    }
    return own;
  }

  private List<Part> declaredContrasts(
      Expression variable, Value.Factor factor, DeclaredFactor declared) {
    if (references.containsKey(variable.text())) {
      throw Arguments.error(variable, "it has contrasts of its own, and so no reference level");
    } else if (!factor.levels().equals(declared.levels())) {
      throw Arguments.error(
          variable,
          "its contrasts are for the levels "
              + Names.some(declared.levels(), 20)
              + ", but the units have only "
              + Names.some(factor.levels(), 20));
    }
    List<Part> own = new ArrayList<>();
    declared
        .contrasts()
        .forEach(
            (ending, byLevel) ->
                own.add(
                    new Part(
                        variable.spelling() + ending, unit -> byLevel.get(factor.codes()[unit]))));
    return own;
  }

  /** Returns an ordered factor's linear, quadratic and higher trends. */
  private static List<Part> trends(Expression expression, Value.Factor factor) {
    String name = expression.spelling();
    int levels = factor.levels().size();
    Limits.require(levels, Bases.MOST_DEGREES + 1, "In the formula, " + name, "ordered levels");
    List<Part> trends = new ArrayList<>();
    for (double[] contrast : Bases.contrasts(levels)) {
      int degree = trends.size() + 1;
      String suffix = degree <= 3 ? "." + "LQC".charAt(degree - 1) : "^" + degree;
      trends.add(new Part(name + suffix, unit -> contrast[factor.codes()[unit]]));
    }
    return trends;
  }

  /**
   * Returns whether an earlier term covers this one without the factor (Chambers and Hastie's
   * rule).
   */
  private boolean hasMargin(int term, int factor) {
    BitSet margin = (BitSet) formula.terms().get(term).clone();
    margin.clear(factor);
    return margin.isEmpty()
        || formula.terms().subList(0, term).stream()
            .anyMatch(earlier -> margin.stream().allMatch(earlier::get));
  }

  private Design fill() {
    int units = evaluator.units();
    // The design copies its columns, and the check of its rank copies them again.
    Limits.requireMemory(
        3L * Double.BYTES * units * parts.size(), "A design of " + parts.size() + " columns");
    List<String> names = parts.stream().map(Part::name).toList();
    List<String> repeated = Names.repeated(names);
    if (!repeated.isEmpty()) {
      throw new InputException(
          "The formula gives two columns the name "
              + Names.some(repeated)
              + ". Rename a covariate or a level.");
    }
    double[][] columns = new double[parts.size()][units];
    for (int column = 0; column < columns.length; column++) {
      Arrays.setAll(columns[column], parts.get(column).value);
    }
    double[] offset = new double[units];
    for (Expression expression : formula.offsets()) {
      double[] term = evaluator.offset(expression);
      Arrays.setAll(offset, unit -> offset[unit] + term[unit]);
    }
    try {
      return Design.ofColumns(names, columns).withOffset(offset);
    } catch (IllegalArgumentException e) {
      throw new InputException("In the formula, " + e.getMessage() + ". Rescale the covariate.", e);
    }
  }
}
