package dev.covlda.internal.summary;

import dev.covlda.internal.result.Dimension;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.FitResult;
import java.util.ArrayList;
import java.util.List;

/**
 * One entry of a variable beyond the paper's.
 *
 * @param cluster from 0, or -1 where it belongs to none
 * @param labels its labels on the other dimensions
 * @param column its place in a draw
 */
public record NamedParameter(
    String variable, int cluster, List<String> labels, int column, ParameterSummary posterior) {
  static NamedParameter of(
      FitResult fit, DrawVariable variable, int entry, List<ParameterSummary> columns) {
    int cluster = -1;
    List<String> labels = new ArrayList<>();
    int[] indices = variable.indices(entry);
    for (int axis = 0; axis < indices.length; axis++) {
      Dimension dimension = variable.dimensions().get(axis);
      int index = indices[axis];
      if (dimension.name().equals(Dimension.CLUSTER)) {
        cluster = index;
      } else {
        labels.add(
            fit.labels(dimension).map(all -> all.get(index)).orElse(Integer.toString(index + 1)));
      }
    }
    int column = fit.draws().layout().first(variable.name()) + entry;
    return new NamedParameter(
        variable.name(), cluster, List.copyOf(labels), column, columns.get(column));
  }

  /** Returns its name in words, without its cluster. */
  public String name() {
    return variable.replace('_', ' ')
        + (labels.isEmpty() ? "" : " of " + String.join(", ", labels));
  }
}
