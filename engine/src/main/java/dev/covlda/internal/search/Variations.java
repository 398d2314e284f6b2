package dev.covlda.internal.search;

import dev.covlda.internal.math.Assignment;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.math.Ranking;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The ways in which a search makes a new set of clusters, from which it then climbs. */
record Variations(Terrain terrain, Climber climber, RandomStream random) {
  static final int MOST_ADDED = 3;

  private static final int MOST_CROSSED = 3;
  private static final int SETTLING_PASSES = 30;
  private static final int PASSES_AFTER_MERGER = 10;

  /** A new cluster must take shape before its peak is judged. */
  private static final int PASSES_AFTER_REPLACING = 24;

  /** The first climb has half as many clusters again, so that it misses few. */
  private static final double FIRST_EXCESS = 1.5;

  /** The log sd of the noise in a merger's cost, which lets rounds differ. */
  private static final double COST_NOISE = 0.3;

  /** Settles too many random clusters, and merges them. */
  List<Cluster> fresh() {
    List<Cluster> first = new ArrayList<>();
    int clusters = (int) Math.ceil(FIRST_EXCESS * terrain.spec().clusters());
    while (first.size() < clusters) {
      first.add(Cluster.random(terrain, clusters, random));
    }
    return pruned(climber.climb(first, 2 * SETTLING_PASSES).clusters);
  }

  /** Adds a few clusters, lets them settle, and merges the cheapest pairs. */
  List<Cluster> regrown(Peak peak) {
    List<Cluster> grown = new ArrayList<>(peak.clusters);
    for (int left = 1 + random.nextInt(MOST_ADDED); left > 0; left--) {
      grow(grown);
    }
    return pruned(climber.climb(grown, SETTLING_PASSES).clusters);
  }

  /**
   * Drops a cluster that another peak does without, for a new one. A broad cluster is dear to merge
   * with one other, but may be cheap to share out among all.
   */
  List<Cluster> replaced(Peak peak, Peak other) {
    List<Cluster> clusters = new ArrayList<>(peak.clusters);
    clusters.remove(compare(peak, other).leastAlike[0]);
    grow(clusters);
    return climber.climb(clusters, PASSES_AFTER_REPLACING).clusters;
  }

  /** Takes a few clusters from a donor, in place of their matches. */
  List<Cluster> crossed(Peak peak, Peak donor) {
    Comparison both = compare(peak, donor);
    List<Cluster> clusters = new ArrayList<>(peak.clusters);
    Arrays.stream(both.leastAlike)
        .limit(1L + random.nextInt(MOST_CROSSED))
        .forEach(cluster -> clusters.set(cluster, donor.clusters.get(both.match[cluster])));
    return clusters;
  }

  /** Each cluster's match in another peak, and a random order that favours poor matches. */
  private record Comparison(int[] match, int[] leastAlike) {}

  private Comparison compare(Peak peak, Peak other) {
    double[][] own = peak.composition();
    double[][] theirs = other.composition();
    int[] match = Assignment.matchCompositions(own, theirs);
    // The order of weights over exponential draws is a weighted sample without replacement.
    double[] priority = new double[own.length];
    Arrays.setAll(
        priority,
        cluster -> {
          double distance = Assignment.totalVariation(own[cluster], theirs[match[cluster]]);
          return distance * distance * distance / random.unitExponential();
        });
    return new Comparison(match, Ranking.decreasing(priority));
  }

  private void grow(List<Cluster> clusters) {
    if (random.nextBoolean()) {
      clusters.addAll(clusters.remove(random.nextInt(clusters.size())).split(random));
    } else {
      clusters.add(Cluster.seeded(terrain, clusters, random));
    }
  }

  private List<Cluster> pruned(List<Cluster> tooMany) {
    List<Cluster> fewer = mergeCheapest(tooMany);
    while (fewer.size() > terrain.spec().clusters()) {
      fewer = mergeCheapest(climber.climb(fewer, PASSES_AFTER_MERGER).clusters);
    }
    return fewer;
  }

  private List<Cluster> mergeCheapest(List<Cluster> clusters) {
    double[] sizes = clusters.stream().mapToDouble(Cluster::size).toArray();
    int kept = 0;
    int dropped = 1;
    double least = Double.POSITIVE_INFINITY;
    for (int first = 0; first < sizes.length; first++) {
      for (int second = first + 1; second < sizes.length; second++) {
        double cost =
            clusters.get(first).mergingCost(clusters.get(second), weight(sizes, first, second))
                * StrictMath.exp(COST_NOISE * random.normal());
        if (cost < least) {
          least = cost;
          kept = first;
          dropped = second;
        }
      }
    }
    List<Cluster> fewer = new ArrayList<>(clusters);
    fewer.set(kept, clusters.get(kept).merge(clusters.get(dropped), weight(sizes, kept, dropped)));
    fewer.remove(dropped);
    return fewer;
  }

  private static float weight(double[] sizes, int first, int second) {
    return (float) (sizes[first] / (sizes[first] + sizes[second]));
  }
}
