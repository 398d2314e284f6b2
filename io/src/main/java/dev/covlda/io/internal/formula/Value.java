package dev.covlda.io.internal.formula;

import java.io.Serializable;
import java.util.List;

/** What an expression comes to: a value for every unit, or the items of a list such as c(1, 2). */
sealed interface Value extends Serializable {
  /** What numbers stand for, which decides how they are spelt as levels. */
  enum Meaning {
    QUANTITY,
    /** 0 or 1. Such a term is a factor. */
    TRUTH,
    /** Days since 1970-01-01. */
    DATE
  }

  /** One number for each unit. */
  record Numbers(double[] values, Meaning meaning) implements Value {
    Numbers(double... values) {
      this(values, Meaning.QUANTITY);
    }

    boolean logical() {
      return meaning == Meaning.TRUTH;
    }
  }

  /** Several numeric columns, as a polynomial or a spline gives. */
  record Basis(double[][] columns) implements Value {}

  /** One text for each unit. */
  record Texts(List<String> values) implements Value {}

  /** Each unit's place among the levels. Unless they are ordered, the first is the reference. */
  record Factor(List<String> levels, int[] codes, boolean ordered) implements Value {}
}
