package dev.covlda.internal.math;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jgrapht.Graph;
import org.jgrapht.alg.matching.KuhnMunkresMinimalWeightBipartitePerfectMatching;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;

/** Matches the clusters of two fits. */
public final class Assignment {
  private Assignment() {}

  /**
   * Returns each reference cluster's match in {@code other}, with the least total variation
   * overall.
   *
   * @throws IllegalArgumentException if {@code other} has fewer clusters
   */
  public static int[] matchCompositions(double[][] reference, double[][] other) {
    int size = other.length;
    if (size < reference.length) {
      throw new IllegalArgumentException(
          "cannot match " + reference.length + " clusters to " + size);
    }
    Graph<Integer, DefaultWeightedEdge> graph =
        new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
    Set<Integer> left = new LinkedHashSet<>();
    Set<Integer> right = new LinkedHashSet<>();
    for (int cluster = 0; cluster < size; cluster++) {
      left.add(cluster);
      right.add(size + cluster);
      graph.addVertex(cluster);
      graph.addVertex(size + cluster);
    }
    for (int from = 0; from < size; from++) {
      for (int to = 0; to < size; to++) {
        double cost = from < reference.length ? totalVariation(reference[from], other[to]) : 0;
        // Whole numbers keep the algorithm's tests for zero exact.
        graph.setEdgeWeight(graph.addEdge(from, size + to), Math.rint(cost * 1e9));
      }
    }
    int[] match = new int[reference.length];
    for (DefaultWeightedEdge edge :
        new KuhnMunkresMinimalWeightBipartitePerfectMatching<>(graph, left, right).getMatching()) {
      if (graph.getEdgeSource(edge) < reference.length) {
        match[graph.getEdgeSource(edge)] = graph.getEdgeTarget(edge) - size;
      }
    }
    return match;
  }

  /** Returns the total variation distance between two distributions. */
  public static double totalVariation(double[] first, double[] second) {
    double sum = 0;
    for (int at = 0; at < first.length; at++) {
      sum += Math.abs(first[at] - second[at]);
    }
    return sum / 2;
  }
}
