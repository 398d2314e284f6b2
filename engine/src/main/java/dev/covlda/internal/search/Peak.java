package dev.covlda.internal.search;

import dev.covlda.internal.math.Assignment;
import java.util.List;

/** Where a climb ended, and the log density there. */
public final class Peak {
  final List<Cluster> clusters;
  final double height;

  Peak(List<Cluster> clusters, double height) {
    this.clusters = clusters;
    this.height = height;
  }

  /** Returns the compositions as [cluster][category]. */
  public double[][] composition() {
    return clusters.stream().map(Cluster::shares).toArray(double[][]::new);
  }

  public boolean sameClusters(Peak other) {
    return Assignment.findsAll(composition(), other.composition(), cluster -> true);
  }
}
