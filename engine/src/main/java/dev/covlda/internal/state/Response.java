package dev.covlda.internal.state;

import dev.covlda.internal.result.Dimension;
import dev.covlda.internal.result.ExtendedVariables;
import java.util.List;

/** The counts that a regression explains. */
public enum Response {
  /** Each cluster's abundance. */
  CLUSTERS,
  /** Each unit's total, where totals are separate. Its regression has one part. */
  TOTAL;

  /** Returns the name of this response's own variable or section. */
  public String name(String ofClusters) {
    return this == TOTAL ? ExtendedVariables.TOTAL + ofClusters : ofClusters;
  }

  /** Returns the dimension of its parts, which the total lacks. */
  public List<Dimension> parts(int clusters) {
    return this == TOTAL ? List.of() : List.of(Dimension.clusters(clusters));
  }
}
