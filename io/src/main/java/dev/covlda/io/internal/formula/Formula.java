package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.Expression.Kind;
import dev.covlda.io.internal.input.Column;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A parsed formula: its terms, and the columns that they use. */
public final class Formula {
  /** The built-in name of a unit's total count. */
  public static final String TOTAL = ".total";

  /** For a dot, before the columns are known. There are two, so that it can be crossed. */
  private static final List<String> STAND_INS = List.of("", " ");

  private final Expansion expansion;

  Formula(Expression whole, List<String> columns, boolean version1) {
    expansion = new Expansion(whole, columns, version1);
  }

  /**
   * Parses a formula.
   *
   * @param dotColumns the columns that a dot stands for
   */
  public static Formula parse(String text, List<String> dotColumns) {
    return parse(text, dotColumns, dotColumns, Learnt.VERSION);
  }

  /** {@code columns} are all that exist, and {@code version} is that of {@link Learnt}. */
  static Formula parse(
      String text, List<String> dotColumns, Collection<String> columns, int version) {
    boolean version1 = version == 1;
    // A name that is a term is a column, and so it is one inside calls too.
    Set<String> known = new LinkedHashSet<>(columns);
    addNames(FormulaParser.parse(text, columns, !version1), known);
    Formula formula =
        new Formula(FormulaParser.parse(text, known, !version1), dotColumns, version1);
    if (formula.terms().isEmpty() && !formula.intercept()) {
      throw new InputException(
          formula.randomTerms().isEmpty()
              ? "The formula has no terms. Use '~ 1' for the intercept alone."
              : "The formula has random terms alone. Keep the intercept, which they vary around.");
    }
    return formula;
  }

  /** Checks a formula before the columns are known, and returns those that it names. */
  public static List<String> namedColumns(String text) {
    return parse(text, STAND_INS).variables().stream()
        .filter(name -> !STAND_INS.contains(name))
        .toList();
  }

  /** Likewise returns its groups and fields as they are written, such as (1 | site). */
  public static List<String> namedRandomTerms(String text) {
    return parse(text, STAND_INS).randomTerms();
  }

  /** Returns the text of the formula that adds up the given columns. */
  public static String adding(List<String> columns) {
    return columns.isEmpty()
        ? "~ 1"
        : columns.stream().map(Expression::spellName).collect(Collectors.joining(" + ", "~ ", ""));
  }

  /** Returns the columns that the formula uses, those of the fixed terms and offsets first. */
  public List<String> variables() {
    return names().stream().filter(name -> !name.equals(TOTAL)).toList();
  }

  /** Returns the columns that the fixed terms and offsets use, in order of appearance. */
  List<String> fixedVariables() {
    return namesIn(fixed()).stream().filter(name -> !name.equals(TOTAL)).toList();
  }

  List<String> randomTerms() {
    return random().nodes().stream().map(Expression::spelling).toList();
  }

  /** Returns whether the formula uses {@link #TOTAL}. */
  public boolean usesTotal() {
    return names().contains(TOTAL);
  }

  /** Returns whether the formula has a dot. */
  public boolean hasDot() {
    return expansion.hasDot();
  }

  /** Returns whether the user asked for a column to be a factor, whatever it holds. */
  public boolean makesFactorOf(String variable) {
    return onlyGroupsBy(variable)
        || codedPredictors()
            .anyMatch(p -> p.kind() == Kind.CALL && FactorCalls.isFactorOf(p, variable));
  }

  /** Returns whether a variable only names groups, by ids too long to be told apart as numbers. */
  public boolean needsTextFor(String variable, Column column) {
    return onlyGroupsBy(variable) && GroupTerm.hasLongIds(column.numbers());
  }

  private boolean onlyGroupsBy(String variable) {
    Stream<Expression> others =
        Stream.of(
                fixed(),
                random().slopes(),
                random().coordinates(),
                random().groupings().filter(by -> !FactorCalls.isFactorOf(by, variable)))
            .flatMap(Function.identity());
    return names().contains(variable) && !namesIn(others).contains(variable);
  }

  private Stream<Expression> fixed() {
    return Stream.concat(usedPredictors().stream(), offsets().stream());
  }

  private Set<String> names() {
    return namesIn(
        Stream.of(fixed(), random().slopes(), random().groupings(), random().coordinates())
            .flatMap(Function.identity()));
  }

  private static Set<String> namesIn(Stream<Expression> expressions) {
    Set<String> names = new LinkedHashSet<>();
    expressions.forEachOrdered(expression -> addNames(expression, names));
    return names;
  }

  static void addNames(Expression expression, Set<String> names) {
    expression.forEach(
        node -> {
          if (node.kind() == Kind.NAME) {
            names.add(node.text());
          }
        });
  }

  /** Returns the bare names that were only subtracted. They must exist all the same. */
  public List<String> removedNames() {
    Set<String> used = names();
    return expansion.predictors().stream()
        .filter(p -> p.kind() == Kind.NAME && !used.contains(p.text()))
        .map(Expression::text)
        .toList();
  }

  List<Expression> usedPredictors() {
    BitSet used = new BitSet();
    terms().forEach(used::or);
    return used.stream().mapToObj(this::predictor).toList();
  }

  /** Returns the predictors that become columns, of the design or of the groups' slopes. */
  Stream<Expression> codedPredictors() {
    return Stream.concat(usedPredictors().stream(), random().slopes());
  }

  RandomTerms random() {
    return expansion.random();
  }

  List<String> dotColumns() {
    return hasDot() ? expansion.dotColumns() : List.of();
  }

  Expression predictor(int index) {
    return expansion.predictors().get(index);
  }

  List<BitSet> terms() {
    return expansion.terms();
  }

  List<Expression> offsets() {
    return expansion.offsets();
  }

  boolean intercept() {
    return expansion.intercept();
  }
}
