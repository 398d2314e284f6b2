package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.Expression.Kind;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A formula expanded into terms by R's rules. A term is the set of predictors that it multiplies.
 */
public final class Formula {
  /** The built-in name of a unit's total count. */
  public static final String TOTAL = ".total";

  private static final Set<String> FACTOR_MAKERS = Set.of("factor", "as.factor", "relevel");
  private static final Set<String> CONSTANTS = Set.of("TRUE", "FALSE");

  private final List<String> dotColumns;
  private final List<Expression> predictors = new ArrayList<>();
  private final Map<String, Integer> predictorIndex = new HashMap<>();
  private final List<Expression> offsets = new ArrayList<>();
  private final List<BitSet> terms;
  private boolean intercept = true;
  private boolean hasDot;

  private Formula(String text, List<String> dotColumns) {
    this.dotColumns = List.copyOf(dotColumns);
    terms = new ArrayList<>(expand(FormulaParser.parse(text), true));
    terms.sort(Comparator.comparingInt(BitSet::cardinality));
    if (terms.isEmpty() && !intercept) {
      throw new InputException("The formula has no terms. Use '~ 1' for the intercept alone.");
    }
  }

  /**
   * Parses a formula.
   *
   * @param dotColumns the columns that a dot stands for
   */
  public static Formula parse(String text, List<String> dotColumns) {
    return new Formula(text, dotColumns);
  }

  /** Checks a formula before the columns are known, and returns those that it names. */
  public static List<String> namedColumns(String text) {
    // Two stand-ins, so that a dot can be crossed with itself.
    List<String> standIns = List.of("", " ");
    return parse(text, standIns).variables().stream()
        .filter(name -> !standIns.contains(name))
        .toList();
  }

  /** Returns the text of the formula that adds up the given columns. */
  public static String adding(List<String> columns) {
    return columns.isEmpty()
        ? "~ 1"
        : columns.stream().map(Expression::spellName).collect(Collectors.joining(" + ", "~ ", ""));
  }

  /** Returns the columns that the terms and offsets use, in order of appearance. */
  public List<String> variables() {
    return names().stream().filter(name -> !name.equals(TOTAL)).toList();
  }

  /** Returns whether the formula uses {@link #TOTAL}. */
  public boolean usesTotal() {
    return names().contains(TOTAL);
  }

  /** Returns whether the formula has a dot. */
  public boolean hasDot() {
    return hasDot;
  }

  /** Returns whether the user asked for a column to be a factor, whatever it holds. */
  public boolean makesFactorOf(String variable) {
    return usedPredictors().stream()
        .anyMatch(p -> p.kind() == Kind.CALL && isFactorOf(p, variable));
  }

  /** Returns whether a predictor is the variable itself, or a factor made of it. */
  static boolean isFactorOf(Expression predictor, String variable) {
    return (predictor.kind() == Kind.CALL && FACTOR_MAKERS.contains(predictor.text()))
        ? isFactorOf(predictor.operand(0), variable)
        : predictor.is(Kind.NAME, variable);
  }

  private Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    List<Expression> used = new ArrayList<>(usedPredictors());
    used.addAll(offsets);
    for (Expression expression : used) {
      expression.forEach(
          node -> {
            if (node.kind() == Kind.NAME && !CONSTANTS.contains(node.text())) {
              names.add(node.text());
            }
          });
    }
    return names;
  }

  /** Returns the bare names that were only subtracted. They must exist all the same. */
  public List<String> removedNames() {
    Set<String> used = names();
    return predictors.stream()
        .filter(p -> p.kind() == Kind.NAME && !used.contains(p.text()))
        .map(Expression::text)
        .toList();
  }

  List<Expression> usedPredictors() {
    BitSet used = new BitSet();
    terms.forEach(used::or);
    return used.stream().mapToObj(predictors::get).toList();
  }

  List<String> dotColumns() {
    return hasDot ? dotColumns : List.of();
  }

  Expression predictor(int index) {
    return predictors.get(index);
  }

  List<BitSet> terms() {
    return terms;
  }

  List<Expression> offsets() {
    return offsets;
  }

  boolean intercept() {
    return intercept;
  }

  private Set<BitSet> expand(Expression node, boolean adding) {
    Set<BitSet> result = new LinkedHashSet<>();
    if (node.kind() == Kind.OPERATOR) {
      result = expandOperator(node, adding);
    } else if (node.kind() == Kind.BRACKETS) {
      result = expand(node.operand(0), adding);
    } else if (node.is(Kind.NUMBER, "0") || node.is(Kind.NUMBER, "1")) {
      intercept = node.text().equals("1") == adding;
    } else if (node.kind() == Kind.NUMBER || node.kind() == Kind.STRING) {
      throw new InputException(
          ("The formula has " + Names.quote(node.spelling()) + " as a term. ")
              + "Put a column's name in `back quotes`, and arithmetic inside I().");
    } else if (node.is(Kind.NAME, ".")) {
      hasDot = true;
      for (String column : dotColumns) {
        result.add(single(Expression.of(Kind.NAME, column)));
      }
    } else if (node.is(Kind.CALL, "offset")) {
      if (!adding || node.operands().size() != 1) {
        throw new InputException("In a formula, add an offset as in '+ offset(log(effort))'.");
      }
      if (!offsets.contains(node.operand(0))) {
        offsets.add(node.operand(0));
      }
    } else {
      result.add(single(node));
    }
    requireWidth(result.size());
    return result;
  }

  private Set<BitSet> expandOperator(Expression node, boolean adding) {
    String operator = node.text();
    if (node.operands().size() == 1 && !operator.equals("!")) {
      Set<BitSet> inner = expand(node.operand(0), adding == operator.equals("+"));
      return operator.equals("+") ? inner : new LinkedHashSet<>();
    }
    if (!Set.of("+", "-", ":", "*", "/", "^").contains(operator)) {
      throw new InputException(
          operator.equals("|")
              ? "The formula has a |, but random effects are not supported. Use factor(group)."
              : "In the formula, put the " + operator + " inside I(), as in I(year >= 2020).");
    }
    Set<BitSet> left = expand(node.operand(0), adding);
    if (operator.equals("^")) {
      return power(left, node);
    }
    Set<BitSet> right = expand(node.operand(1), adding != operator.equals("-"));
    switch (operator) {
      case "+" -> left.addAll(right);
      case "-" -> left.removeAll(right);
      case ":" -> left = cross(left, right);
      case "*" -> {
        Set<BitSet> products = cross(left, right);
        left.addAll(right);
        left.addAll(products);
      }
      default -> {
        BitSet outer = new BitSet();
        left.forEach(outer::or);
        left.addAll(cross(Set.of(outer), right));
      }
    }
    return left;
  }

  private static Set<BitSet> power(Set<BitSet> base, Expression node) {
    Expression exponent = node.operand(1);
    if (exponent.kind() != Kind.NUMBER || !exponent.text().matches("[1-9]") || base.size() < 2) {
      // R reads x^2 as x, which is never what was meant.
      throw new InputException(
          "In a formula ^ crosses terms, as in (a + b + c)^2. For a power write I(x^2).");
    }
    Set<BitSet> result = base;
    for (int times = Integer.parseInt(exponent.text()); times > 1; times--) {
      result = cross(base, result);
    }
    return result;
  }

  private static Set<BitSet> cross(Set<BitSet> left, Set<BitSet> right) {
    if (left.isEmpty() || right.isEmpty()) {
      throw new InputException(
          "The formula crosses a term with a number or an offset. Put arithmetic inside I().");
    }
    Set<BitSet> products = new LinkedHashSet<>();
    for (BitSet first : left) {
      for (BitSet second : right) {
        BitSet product = (BitSet) first.clone();
        product.or(second);
        products.add(product);
      }
      requireWidth(products.size());
    }
    return products;
  }

  static void requireWidth(long columns) {
    Limits.require(columns, Limits.DESIGN_WIDTH, "The formula", "columns in its design");
  }

  private BitSet single(Expression predictor) {
    int index = predictorIndex.computeIfAbsent(predictor.spelling(), key -> predictors.size());
    if (index == predictors.size()) {
      predictors.add(predictor);
    }
    BitSet term = new BitSet();
    term.set(index);
    return term;
  }
}
