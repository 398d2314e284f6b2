package dev.covlda.internal.checks;

import java.util.List;

/**
 * Covariates along which units may be more alike than the model allows.
 *
 * @param kind groups, space or time
 * @param label the columns as a warning shows them
 * @param term what the formula would need
 * @param values {@code [column][unit]}, with NaN for a missing one; a group is any number
 */
public record Suspect(
    Finding.Kind kind, List<String> columns, String label, String term, double[][] values) {

  boolean isGrouping() {
    return kind == Finding.Kind.GROUPS;
  }

  double[] place(int unit) {
    double[] place = new double[values.length];
    for (int axis = 0; axis < place.length; axis++) {
      // Adding zero turns -0.0 into 0.0, which is the same place.
      place[axis] = values[axis][unit] + 0.0;
    }
    return place;
  }

  boolean inOneGroup(int unit, int other) {
    return isGrouping() && values[0][unit] == values[0][other];
  }
}
