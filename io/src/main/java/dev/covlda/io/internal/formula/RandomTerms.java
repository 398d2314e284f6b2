package dev.covlda.io.internal.formula;

import dev.covlda.RandomTerm;
import dev.covlda.io.internal.formula.Expression.Kind;
import dev.covlda.io.internal.input.Limits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The groups and fields of a formula. Their terms keep the order in which they were written. */
final class RandomTerms {
  static final int MOST = 30;

  private final List<Expression> nodes = new ArrayList<>();
  private final Map<Expression, GroupTerm> groups = new LinkedHashMap<>();
  private final Map<Expression, FieldTerm> fields = new LinkedHashMap<>();

  static boolean isOne(Expression node) {
    return node.kind() == Kind.GROUP || node.is(Kind.CALL, "gp");
  }

  /** Returns the columns that give groups or positions anywhere in a formula. */
  static Set<String> indexColumns(Expression formula) {
    Set<String> names = new LinkedHashSet<>();
    formula.forEach(
        node -> {
          if (isOne(node)) {
            Formula.addNames(node.kind() == Kind.GROUP ? node.operand(1) : node, names);
          }
        });
    return names;
  }

  void add(Expression node) {
    nodes.add(node);
    if (node.kind() == Kind.GROUP) {
      groups.put(node, GroupTerm.of(node));
    } else {
      fields.put(node, FieldTerm.of(node));
    }
  }

  /** Returns the terms as they were written. */
  List<Expression> nodes() {
    return nodes;
  }

  /** Returns what the groups have slopes on. */
  Stream<Expression> slopes() {
    return groups.values().stream().flatMap(term -> term.effects().usedPredictors().stream());
  }

  /** Returns what puts the units into groups. */
  Stream<Expression> groupings() {
    return groups.values().stream().flatMap(term -> term.groups().usedPredictors().stream());
  }

  Stream<Expression> coordinates() {
    return fields.keySet().stream().flatMap(node -> node.operands().stream());
  }

  /** A term that the formula gives twice counts once. */
  List<RandomTerm> build(Evaluator evaluator, Map<String, String> references) {
    Map<String, RandomTerm> terms = new LinkedHashMap<>();
    for (Expression node : nodes) {
      GroupTerm group = groups.get(node);
      for (RandomTerm term :
          group == null
              ? List.of(new FieldTerm(node).build(evaluator))
              : group.build(evaluator, references)) {
        terms.putIfAbsent(term.name(), term);
      }
      Limits.require(terms.size(), MOST, "The formula", "random terms");
    }
    return List.copyOf(terms.values());
  }

  /** Returns the coordinates of each field, by the name of its term. */
  Map<String, FieldAxes> axes(Evaluator evaluator) {
    Map<String, FieldAxes> axes = new LinkedHashMap<>();
    fields.forEach((node, field) -> axes.put(node.spelling(), field.axes(evaluator)));
    return axes;
  }

  /** Says what was assumed about the built terms, and which of them the data cannot tell apart. */
  List<String> notes(Evaluator evaluator, List<RandomTerm> terms) {
    List<String> notes = new ArrayList<>();
    fields.values().forEach(field -> field.note(evaluator).ifPresent(notes::add));
    List<RandomTerm> grouped = terms.stream().filter(term -> !term.isField()).toList();
    for (int index = 0; index < grouped.size(); index++) {
      RandomTerm term = grouped.get(index);
      if (term.levels().size() == term.units()) {
        notes.add(
            "In %s every unit is a group of its own, so its sd trades off against the dispersion."
                .formatted(term.name()));
      }
      for (RandomTerm earlier : grouped.subList(0, index)) {
        if (alike(earlier, term)) {
          notes.add(
              "%s and %s have the same groups, so only their sum is known. One of them is enough."
                  .formatted(earlier.name(), term.name()));
        }
      }
    }
    return notes;
  }

  private static boolean alike(RandomTerm one, RandomTerm other) {
    return IntStream.range(0, one.units())
        .allMatch(u -> one.level(u) == other.level(u) && one.weight(u) == other.weight(u));
  }
}
