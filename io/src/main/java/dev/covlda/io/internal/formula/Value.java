package dev.covlda.io.internal.formula;

import java.io.Serializable;
import java.util.List;

/** What an expression comes to, for every unit. */
sealed interface Value extends Serializable {
  /** One number for each unit. A logical value holds 0 or 1, and is a factor as a term. */
  record Numbers(double[] values, boolean logical) implements Value {}

  /** Several numeric columns, as a polynomial or a spline gives. */
  record Basis(double[][] columns) implements Value {}

  /** One text for each unit. */
  record Texts(List<String> values) implements Value {}

  /** Each unit's place among the levels. The first level is the reference. */
  record Factor(List<String> levels, int[] codes) implements Value {}
}
