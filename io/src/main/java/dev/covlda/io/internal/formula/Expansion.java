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
import java.util.stream.IntStream;

/**
 * Expands a formula into terms by R's rules. A term is the set of predictors that it multiplies.
 */
final class Expansion {
  private static final Set<String> TERM_OPERATORS = Set.of("+", "-", ":", "*", "/", "^", "%in%");

  private final List<String> dotColumns;
  private final List<Expression> predictors = new ArrayList<>();
  private final Map<String, Integer> predictorIndex = new HashMap<>();
  private final List<Expression> offsets = new ArrayList<>();
  private final RandomTerms random = new RandomTerms();
  private final List<BitSet> terms;
  private final boolean version1;
  private boolean intercept = true;
  private boolean hasDot;

  Expansion(Expression whole, List<String> columns, boolean version1) {
    this.version1 = version1;
    // A dot leaves out the columns that give groups and positions.
    Set<String> taken = RandomTerms.indexColumns(whole);
    Set<Integer> places =
        taken.stream().map(name -> Names.indexOf(columns, name)).collect(Collectors.toSet());
    dotColumns =
        IntStream.range(0, columns.size())
            .filter(place -> !places.contains(place))
            .mapToObj(columns::get)
            .toList();
    terms = new ArrayList<>(expand(whole, true));
    terms.sort(Comparator.comparingInt(BitSet::cardinality));
  }

  List<BitSet> terms() {
    return terms;
  }

  List<Expression> predictors() {
    return predictors;
  }

  List<Expression> offsets() {
    return offsets;
  }

  RandomTerms random() {
    return random;
  }

  List<String> dotColumns() {
    return dotColumns;
  }

  boolean intercept() {
    return intercept;
  }

  boolean hasDot() {
    return hasDot;
  }

  private Set<BitSet> expand(Expression node, boolean adding) {
    Set<BitSet> result = new LinkedHashSet<>();
    if (node.kind() == Kind.OPERATOR) {
      result = expandOperator(node, adding);
    } else if (node.kind() == Kind.BRACKETS) {
      result = expand(node.operand(0), adding);
    } else if (RandomTerms.isOne(node)) {
      if (!adding) {
        throw Arguments.error(node, "a random term can only be added, with +");
      }
      random.add(node);
    } else if (node.is(Kind.NUMBER, "0") || node.is(Kind.NUMBER, "1")) {
      intercept = node.text().equals("1") == adding;
    } else if (isLiteral(node)) {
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

  private static boolean isLiteral(Expression node) {
    return node.kind() == Kind.NUMBER || node.kind() == Kind.STRING || node.kind() == Kind.CONSTANT;
  }

  private static boolean isList(Expression node) {
    return isLiteral(node)
        || node.is(Kind.CALL, "c")
        || node.is(Kind.CALL, "seq")
        || (node.is(Kind.OPERATOR, ":") && isLiteral(node.operand(1)));
  }

  private Set<BitSet> expandOperator(Expression node, boolean adding) {
    String operator = node.text();
    if (node.operands().size() == 1 && !operator.equals("!")) {
      Set<BitSet> inner = expand(node.operand(0), adding == operator.equals("+"));
      return operator.equals("+") ? inner : new LinkedHashSet<>();
    }
    if (operator.startsWith("|")) {
      throw new InputException(
          "The formula has a "
              + operator
              + " outside parentheses. Write a random effect as in (1 | site), and 'or' as in"
              + " I(a > 1 | b > 1).");
    } else if (!TERM_OPERATORS.contains(operator)
        || (operator.equals("%in%") && isList(node.operand(1)))) {
      String example = operator.equals("%in%") ? node.spelling() : "year >= 2020";
      throw new InputException(
          "In the formula, put the " + operator + " inside I(), as in I(" + example + ").");
    }
    if (!operator.equals("+") && !operator.equals("-")) {
      node.forEach(
          part -> {
            if (RandomTerms.isOne(part)) {
              throw Arguments.error(part, "a random term can only be added, with +");
            }
          });
    }
    Set<BitSet> left = expand(node.operand(0), adding);
    if (operator.equals("^")) {
      return power(left, node);
    }
    Set<BitSet> right = expand(node.operand(1), adding != operator.equals("-"));
    if (!version1 && operator.equals("/")) {
      requireTerms(left, right);
    }
    switch (operator) {
      case "+" -> left.addAll(right);
      case "-" -> left.removeAll(right);
      case ":" -> left = cross(left, right);
      case "*" -> {
        Set<BitSet> products = cross(left, right);
        left.addAll(right);
        left.addAll(products);
      }
      case "%in%" -> left = cross(left, right.isEmpty() ? right : together(right));
      default -> left.addAll(cross(together(left), right));
    }
    return left;
  }

  /** Returns the one term that has all the predictors of the given ones. */
  private static Set<BitSet> together(Set<BitSet> terms) {
    BitSet all = new BitSet();
    terms.forEach(all::or);
    return Set.of(all);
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

  private static void requireTerms(Set<BitSet> left, Set<BitSet> right) {
    if (left.isEmpty() || right.isEmpty()) {
      throw new InputException(
          "The formula crosses a term with a number or an offset. Put arithmetic inside I(),"
              + " and add an offset with +.");
    }
  }

  private static Set<BitSet> cross(Set<BitSet> left, Set<BitSet> right) {
    requireTerms(left, right);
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
