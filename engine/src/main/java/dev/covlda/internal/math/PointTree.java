package dev.covlda.internal.math;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A k-d tree whose points are ranked level by level, so from coarse to fine. That is the order in
 * which a nearest-neighbour field should condition (Guinness 2018), and it lets a search among
 * earlier points stop at the first node that is too late. Thread-safe.
 */
public final class PointTree {
  private final double[][] points;
  private final int[] pointOfRank;

  // By rank; -1 where there is no child.
  private final int[] axis;
  private final int[][] children;

  /** Takes [point][axis] without copying it. */
  public PointTree(double[][] points) {
    this.points = points;
    pointOfRank = new int[points.length];
    axis = new int[points.length];
    children = new int[2][points.length];
    int[] members = IntStream.range(0, points.length).toArray();
    Deque<int[]> waiting = new ArrayDeque<>(List.of(new int[] {0, points.length}));
    for (int rank = 0, next = 1; rank < points.length; rank++) {
      int[] range = waiting.remove();
      int widest = widestAxis(members, range[0], range[1]);
      IntArrays.stableSort(
          members,
          range[0],
          range[1],
          (a, b) -> Double.compare(points[a][widest], points[b][widest]));
      int middle = (range[0] + range[1]) >>> 1;
      pointOfRank[rank] = members[middle];
      axis[rank] = widest;
      int[][] halves = {{range[0], middle}, {middle + 1, range[1]}};
      for (int side = 0; side < 2; side++) {
        boolean any = halves[side][0] < halves[side][1];
        children[side][rank] = any ? next++ : -1;
        if (any) {
          waiting.add(halves[side]);
        }
      }
    }
  }

  private int widestAxis(int[] members, int from, int to) {
    double[] widths = new double[points[0].length];
    for (int each = 0; each < widths.length; each++) {
      int along = each;
      DoubleSummaryStatistics values =
          Arrays.stream(members, from, to)
              .mapToDouble(point -> points[point][along])
              .summaryStatistics();
      widths[each] = values.getMax() - values.getMin();
    }
    return Ranking.decreasing(widths)[0];
  }

  /** Returns the point that has a rank. */
  public int point(int rank) {
    return pointOfRank[rank];
  }

  /**
   * Returns the ranks of the points nearest to a place, nearest first, among ranks below a limit.
   */
  public int[] nearest(double[] place, int most, int rankLimit) {
    int[] ranks = new int[Math.min(most, rankLimit)];
    double[] distances = new double[ranks.length];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    search(0, place, rankLimit, ranks, distances);
    return ranks;
  }

  private void search(int rank, double[] place, int limit, int[] ranks, double[] distances) {
    if (rank < 0 || rank >= limit) {
      return;
    }
    double[] point = points[pointOfRank[rank]];
    double distance = distance(point, place);
    for (int at = ranks.length - 1; at >= 0 && distance < distances[at]; at--) {
      if (at + 1 < ranks.length) {
        ranks[at + 1] = ranks[at];
        distances[at + 1] = distances[at];
      }
      ranks[at] = rank;
      distances[at] = distance;
    }
    double gap = place[axis[rank]] - point[axis[rank]];
    int side = gap < 0 ? 0 : 1;
    search(children[side][rank], place, limit, ranks, distances);
    if (Math.abs(gap) < distances[ranks.length - 1]) {
      search(children[1 - side][rank], place, limit, ranks, distances);
    }
  }

  public static double distance(double[] one, double[] other) {
    double squares = 0;
    for (int each = 0; each < one.length; each++) {
      squares += (one[each] - other[each]) * (one[each] - other[each]);
    }
    return Math.sqrt(squares);
  }
}
