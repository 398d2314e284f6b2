package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.DeclaredFactor;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * What a formula took from the fitted data, by the spelling of the expression that needs it.
 *
 * @param levels the values that each factor takes in, in order
 * @param labels the new name of each of those values, for the factors that rename them
 * @param constants centres, scales, recurrence coefficients, knots and breaks
 * @param factors the variables that came as factors
 * @param version that of the stored form, which fixes what the formula means
 * @param open whether this is the fitted data, so that what is absent may be learnt
 */
record Learnt(
    Map<String, List<String>> levels,
    Map<String, List<String>> labels,
    Map<String, double[]> constants,
    Map<String, DeclaredFactor> factors,
    int version,
    boolean open)
    implements Serializable {
  static final int VERSION = 2;

  static Learnt nothingYet() {
    return new Learnt(
        new TreeMap<>(), new TreeMap<>(), new TreeMap<>(), new TreeMap<>(), VERSION, true);
  }

  /** Returns what has been learnt so far, for other units to be coded by. */
  Learnt closed() {
    return new Learnt(
        new TreeMap<>(levels),
        new TreeMap<>(labels),
        new TreeMap<>(constants),
        new TreeMap<>(factors),
        version,
        false);
  }

  /**
   * Returns whether the formula was fitted by version 1's rules, and so must predict by them:
   * as.numeric() reads a factor's labels, a date is spelt as its day number, {@code a < b < c} is
   * allowed, the term 1 / x is x, and a backslash stands for nothing.
   */
  boolean isVersion1() {
    return version == 1;
  }

  List<String> levelsOf(Expression expression, Supplier<List<String>> learn) {
    return recall(levels, expression, learn);
  }

  double[] constantsOf(Expression expression, Supplier<double[]> learn) {
    return recall(constants, expression, learn);
  }

  private <T> T recall(Map<String, T> known, Expression expression, Supplier<T> learn) {
    String key = expression.spelling();
    T value = known.get(key);
    if (value == null) {
      if (!open) {
        throw new InputException(
            key + " does not hold the kind of values that it held in the fit.");
      }
      value = learn.get();
      known.put(key, value);
    }
    return value;
  }
}
