package dev.covlda.io.internal.formula;

import dev.covlda.io.InputException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * What a formula took from the fitted data, by the spelling of the expression that needs it.
 *
 * @param constants centres, scales, recurrence coefficients and knots
 * @param open whether this is the fitted data, so that what is absent may be learnt
 */
record Learnt(Map<String, List<String>> levels, Map<String, double[]> constants, boolean open)
    implements Serializable {

  /** Returns what has been learnt so far, for other units to be coded by. */
  Learnt closed() {
    return new Learnt(new TreeMap<>(levels), new TreeMap<>(constants), false);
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
