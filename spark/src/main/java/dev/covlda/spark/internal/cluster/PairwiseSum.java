package dev.covlda.spark.internal.cluster;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/**
 * A sum of one vector from each partition, along one fixed binary tree. Two nodes are added only
 * when they are siblings, so the rounding is the same however the partitions are grouped into
 * tasks, and a run of partitions needs only a logarithmic number of nodes.
 */
public final class PairwiseSum implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int ROOT = 1;

  private final int partitions;
  private final int firstLeaf;

  /** The children of node n are 2n and 2n + 1. */
  private final Map<Integer, double[]> nodes = new HashMap<>();

  public PairwiseSum(int partitions) {
    this.partitions = partitions;
    firstLeaf = Integer.highestOneBit(2 * partitions - 1);
  }

  /** Adds a partition's vector, and takes the array over. */
  public void add(int partition, double[] values) {
    put(firstLeaf + partition, values);
  }

  /** Adds the sum of other partitions, and takes its arrays over. */
  public void add(PairwiseSum other) {
    other.nodes.forEach(this::put);
  }

  private void put(int start, double[] values) {
    int node = start;
    for (; node > ROOT; node /= 2) {
      double[] sibling = nodes.remove(node ^ 1);
      if (sibling != null) {
        for (int at = 0; at < values.length; at++) {
          values[at] += sibling[at];
        }
      } else if (firstPartition(node ^ 1) < partitions) {
        break;
      }
    }
    nodes.put(node, values);
  }

  private int firstPartition(int node) {
    int height = Integer.numberOfLeadingZeros(node) - Integer.numberOfLeadingZeros(firstLeaf);
    return (node << height) - firstLeaf;
  }

  /** Returns the sum, once every partition has been added. */
  public double[] total() {
    double[] total = nodes.get(ROOT);
    if (total == null || nodes.size() > 1) {
      throw new IllegalStateException("a partition is missing from a sum, or is in it twice");
    }
    return total;
  }
}
