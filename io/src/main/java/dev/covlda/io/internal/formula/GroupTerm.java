package dev.covlda.io.internal.formula;

import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.io.internal.formula.Expression.Kind;
import dev.covlda.io.internal.input.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * lme4's {@code (effects | groups)}. Each side is a formula of its own, and each column of the left
 * with each term of the right is one random term.
 */
record GroupTerm(Expression node, Formula effects, Formula groups) {
  /** These change no unit's group, and would refuse a group that the fit never saw. */
  private static final Set<String> WRAPPERS = Set.of("factor", "as.factor", "as.character");

  /** Numbers are told apart by 15 digits. */
  private static final double LARGEST_ID = 1e15;

  static GroupTerm of(Expression node) {
    GroupTerm term = new GroupTerm(node, side(node, 0), side(node, 1));
    if (term.groups.terms().isEmpty()) {
      throw Arguments.error(node, "name the column of groups after the bar, as in (1 | site)");
    } else if (term.effects.terms().isEmpty() && !term.effects.intercept()) {
      throw Arguments.error(node, "write 1 or a covariate before the bar, as in (1 | site)");
    }
    return term;
  }

  private static Formula side(Expression node, int index) {
    Formula side = new Formula(node.operand(index), List.of(), false);
    if (side.hasDot() || !side.offsets().isEmpty() || !side.randomTerms().isEmpty()) {
      throw Arguments.error(node, "a dot, an offset or another random term cannot stand inside it");
    }
    return side;
  }

  List<RandomTerm> build(Evaluator evaluator, Map<String, String> references) {
    Design columns = DesignMatrix.build(effects, evaluator, references);
    if (columns.terms().size() > 1 && node.text().equals("|")) {
      throw Arguments.error(
          node,
          "effects that are correlated with each other are not supported. For independent ones,"
              + (" write " + new Expression(Kind.GROUP, "||", node.operands(), "").spelling()));
    }
    List<RandomTerm> terms = new ArrayList<>();
    for (BitSet crossed : groups.terms()) {
      List<Expression> parts = crossed.stream().mapToObj(groups::predictor).toList();
      String by = parts.stream().map(Expression::spelling).collect(Collectors.joining(":"));
      List<String> labels = labels(parts, evaluator);
      if (evaluator.learnt().open() && labels.stream().allMatch(labels.get(0)::equals)) {
        throw Arguments.error(
            node,
            "every unit has the same " + by + ", " + Names.quote(labels.get(0)) + ". Leave it out");
      }
      for (int column = 0; column < columns.terms().size(); column++) {
        terms.add(term(columns, column, by, labels, evaluator.learnt().open()));
      }
    }
    return terms;
  }

  private RandomTerm term(
      Design columns, int column, String by, List<String> labels, boolean learning) {
    String effect = columns.terms().get(column);
    if (effect.equals(Design.INTERCEPT)) {
      return RandomTerm.intercepts("(1 | " + by + ")", labels);
    }
    double[] values = new double[labels.size()];
    Arrays.setAll(values, unit -> columns.value(unit, column));
    if (learning && Arrays.stream(values).allMatch(value -> value == values[0])) {
      throw Arguments.error(node, effect + " is the same for every unit, so it has no slope");
    }
    return RandomTerm.slopes("(0 + " + effect + " | " + by + ")", labels, values);
  }

  private List<String> labels(List<Expression> parts, Evaluator evaluator) {
    List<List<String>> each = parts.stream().map(part -> labels(part, evaluator)).toList();
    return each.size() == 1
        ? each.get(0)
        : IntStream.range(0, evaluator.units())
            .mapToObj(
                unit ->
                    each.stream()
                        .map(labels -> unambiguous(labels.get(unit)))
                        .collect(Collectors.joining(":")))
            .toList();
  }

  private List<String> labels(Expression part, Evaluator evaluator) {
    if (part.kind() == Kind.CALL && WRAPPERS.contains(part.text()) && part.operands().size() == 1) {
      return labels(part.operand(0), evaluator);
    }
    Value value = part.kind() == Kind.NAME ? evaluator.undeclared(part) : evaluator.evaluate(part);
    if (value instanceof Value.Numbers numbers && hasLongIds(numbers.values())) {
      throw Arguments.error(
          node,
          part.spelling()
              + " has numbers of more than 15 digits, which cannot be told apart. Put a letter"
              + " before each id");
    }
    return Factors.labels(value, part);
  }

  static boolean hasLongIds(double[] ids) {
    return Arrays.stream(ids).anyMatch(id -> Math.abs(id) >= LARGEST_ID);
  }

  /** Keeps a:b with c apart from a with b:c. */
  private static String unambiguous(String label) {
    return label.contains(":") || label.startsWith("\"")
        ? Expression.of(Kind.STRING, label).spelling()
        : label;
  }
}
