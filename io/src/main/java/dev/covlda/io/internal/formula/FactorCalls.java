package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.Expression.Kind;
import dev.covlda.io.internal.formula.numeric.Population;
import dev.covlda.io.internal.input.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** R's factor functions. They learn levels from the fitted units, and code new ones by them. */
final class FactorCalls {
  /** The functions whose levels each stand for values of their first argument. */
  private static final Set<String> MAKERS =
      Set.of(
          "factor", "as.factor", "ordered", "as.ordered", "relevel", "droplevels", "as.character");

  private final Evaluator evaluator;
  private final Learnt learnt;
  private final Constants constants;

  FactorCalls(Evaluator evaluator) {
    this.evaluator = evaluator.everywhere();
    learnt = evaluator.learnt();
    constants = new Constants(this.evaluator);
  }

  /** Returns whether a predictor is the variable itself, or a factor made of it. */
  static boolean isFactorOf(Expression predictor, String variable) {
    return (predictor.kind() == Kind.CALL && MAKERS.contains(predictor.text()))
        ? isFactorOf(predictor.operand(0), variable)
        : predictor.is(Kind.NAME, variable);
  }

  /**
   * Returns the level that each of a variable's own values comes to in a factor made of it, in the
   * order of the levels. It is empty if the predictor is no factor.
   */
  static Map<String, String> levelsByValue(Expression predictor, Learnt learnt) {
    Map<String, String> inner =
        predictor.kind() == Kind.CALL ? levelsByValue(predictor.operand(0), learnt) : Map.of();
    List<String> levels = learnt.levels().get(predictor.spelling());
    if (levels == null) {
      return inner;
    }
    List<String> labels = learnt.labels().getOrDefault(predictor.spelling(), levels);
    Map<String, Integer> places = Names.places(levels);
    Map<String, String> result = new LinkedHashMap<>();
    (inner.isEmpty() ? levels.stream() : inner.keySet().stream())
        .filter(value -> places.containsKey(inner.getOrDefault(value, value)))
        .map(value -> Map.entry(value, places.getOrDefault(inner.getOrDefault(value, value), 0)))
        .sorted(Comparator.comparing(Map.Entry::getValue))
        .forEach(entry -> result.put(entry.getKey(), labels.get(entry.getValue())));
    return result;
  }

  /**
   * Computes a predictor. Text and truths become factors.
   *
   * @param references the reference level of some factors, by column
   */
  Value predictor(Expression node, Map<String, String> references) {
    Value value = evaluator.evaluate(node);
    // Like R's lm, this drops the levels of a declared factor that no unit has.
    boolean declared = node.kind() == Kind.NAME && value instanceof Value.Factor;
    if (declared
        || value instanceof Value.Texts
        || (value instanceof Value.Numbers n && n.logical())) {
      Value own = value;
      boolean ordered = own instanceof Value.Factor f && f.ordered();
      value = code(node, own, learnt.levelsOf(node, () -> occurring(node, node, own)), ordered);
    }
    if (!(value instanceof Value.Factor factor)) {
      return value;
    }
    requireEveryLevel(node, factor);
    for (Map.Entry<String, String> chosen : references.entrySet()) {
      if (isFactorOf(node, chosen.getKey())) {
        return withReference(node, factor, chosen.getValue());
      }
    }
    return factor;
  }

  private void requireEveryLevel(Expression node, Value.Factor factor) {
    List<String> used = factor.levels();
    if (learnt.open() && evaluator.population() == null) {
      used = Names.select(used, Arrays.stream(factor.codes()).distinct().toArray());
    }
    if (used.size() < 2) {
      throw Arguments.error(
          node, "every unit has the level " + Names.some(used) + ". Leave the term out");
    } else if (used.size() < factor.levels().size()) {
      List<String> unused = new ArrayList<>(factor.levels());
      unused.removeAll(new HashSet<>(used));
      throw Arguments.error(
          node,
          ("no unit has the level " + Names.some(unused))
              + (". Write droplevels(" + node.spelling() + ")"));
    }
  }

  private Value withReference(Expression node, Value.Factor factor, String reference) {
    if (factor.ordered()) {
      throw noReference(node);
    } else if (node.is(Kind.CALL, "relevel") && !factor.levels().get(0).equals(reference)) {
      throw Arguments.error(node, "--reference names another level, " + Names.quote(reference));
    }
    return code(node, factor, Factors.withReference(factor.levels(), reference, node), false);
  }

  Value factor(Expression call) {
    String function = call.text();
    // R has no ref here, and so it can only be given by its label.
    boolean hasReference = call.operands().stream().anyMatch(a -> a.label().equals("ref"));
    List<String> parameters =
        new ArrayList<>(
            switch (function) {
              case "factor", "as.factor" -> List.of("levels", "labels", "exclude", "ordered");
              case "ordered" -> List.of("levels", "labels", "exclude");
              default -> List.<String>of();
            });
    if (hasReference && function.endsWith("factor")) {
      parameters.add("ref");
    }
    Arguments arguments = new Arguments(call, parameters.toArray(String[]::new));
    Value value = evaluator.evaluate(call.operand(0));
    boolean ordered =
        function.endsWith("ordered")
            || arguments.flag("ordered", value instanceof Value.Factor f && f.ordered());
    List<String> levels = learnt.levelsOf(call, () -> learnLevels(call, arguments, value));
    Value.Factor factor = code(call, value, levels, ordered);
    List<String> labels = learnt.labels().get(call.spelling());
    if (labels == null) {
      return factor;
    }
    // Levels that get the same label become one.
    return code(
        call,
        new Value.Texts(Names.select(labels, factor.codes())),
        labels.stream().distinct().toList(),
        ordered);
  }

  private List<String> learnLevels(Expression call, Arguments arguments, Value value) {
    Expression given = arguments.get("levels");
    List<String> levels = new ArrayList<>();
    if (given != null) {
      levels.addAll(constants.texts(given).stream().distinct().toList());
    } else if (call.text().startsWith("as.") && value instanceof Value.Factor factor) {
      levels.addAll(factor.levels());
    } else {
      levels.addAll(occurring(call, call.operand(0), value));
    }
    Expression excluded = arguments.get("exclude");
    if (excluded != null && !excluded.is(Kind.CONSTANT, "NA")) {
      levels.removeAll(new HashSet<>(constants.texts(excluded)));
    }
    Expression labels = arguments.get("labels");
    Expression reference = arguments.get("ref");
    if (labels != null && reference != null) {
      throw arguments.error("labels and ref cannot both be given");
    } else if (labels != null) {
      learnt.labels().put(call.spelling(), labelsFor(levels, labels, call));
    }
    return reference == null ? levels : Factors.withReference(levels, oneText(reference), call);
  }

  private List<String> labelsFor(List<String> levels, Expression given, Expression call) {
    List<String> labels = constants.texts(given);
    if (labels.size() == levels.size()) {
      return labels;
    } else if (labels.size() == 1) {
      return IntStream.rangeClosed(1, levels.size()).mapToObj(i -> labels.get(0) + i).toList();
    }
    throw Arguments.error(
        call,
        ("there are " + labels.size() + " labels for " + Names.amount(levels.size(), "level"))
            + (", " + Names.some(levels, 20) + ". Give one label for each"));
  }

  Value relevel(Expression call) {
    Expression reference = new Arguments(call, "ref").get("ref");
    Value value = evaluator.evaluate(call.operand(0));
    if (value instanceof Value.Factor factor && factor.ordered()) {
      throw noReference(call);
    }
    return code(call, value, learnt.levelsOf(call, () -> releveled(call, value, reference)), false);
  }

  private List<String> releveled(Expression call, Value value, @Nullable Expression reference) {
    List<String> levels =
        value instanceof Value.Factor factor
            ? factor.levels()
            : occurring(call, call.operand(0), value);
    if (reference == null) {
      return levels;
    }
    String level = oneText(reference);
    // To R a number is a place. Where R would refuse it, it can only be the level itself.
    if (value instanceof Value.Factor
        && constants.of(reference) instanceof Value.Numbers number
        && number.meaning() == Value.Meaning.QUANTITY
        && number.values()[0] >= 1
        && number.values()[0] <= levels.size()) {
      level = levels.get((int) number.values()[0] - 1);
    }
    return Factors.withReference(levels, level, call);
  }

  private String oneText(Expression node) {
    List<String> texts = constants.texts(node);
    if (texts.size() != 1) {
      throw Arguments.error(node, "a factor has one reference level");
    }
    return texts.get(0);
  }

  private static InputException noReference(Expression node) {
    return Arguments.error(node, "an ordered factor has no reference level");
  }

  /** Returns the levels that some fitted unit has. {@code here} is the value of {@code source}. */
  private List<String> occurring(Expression node, Expression source, Value here) {
    Population population = evaluator.population();
    if (population == null) {
      return Factors.levels(here, node);
    }
    Learnt known = learnt.closed();
    List<String> found =
        Factors.levels(
            population.each(
                (part, sums) ->
                    Factors.distinct(
                        new Evaluator(part, sums, known, null).evaluate(source), node)),
            node);
    return here instanceof Value.Factor factor
        ? factor.levels().stream().filter(Set.copyOf(found)::contains).toList()
        : found;
  }

  private Value.Factor code(Expression node, Value value, List<String> levels, boolean ordered) {
    List<String> unitNames = evaluator.table().unitNames();
    return new Value.Factor(
        levels, Factors.codes(Factors.labels(value, node), levels, node, unitNames), ordered);
  }
}
