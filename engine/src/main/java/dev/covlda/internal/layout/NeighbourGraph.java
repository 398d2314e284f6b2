package dev.covlda.internal.layout;

import dev.covlda.RandomTerm;
import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.math.Cholesky;
import dev.covlda.internal.math.PointTree;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A field's positions in the order of a {@link PointTree}, each with its nearest earlier ones. The
 * field's density is the product of each position's given those (Vecchia 1988), which costs time
 * and memory in proportion to the positions.
 */
public final class NeighbourGraph {
  private static final int LONGEST_BATCH = 128;

  /** Stands for the distance to a neighbour that one of the first positions lacks. */
  private static final float FAR = 1e30f;

  public final int size;

  /** The positions whose small systems are solved side by side. */
  public final int batch;

  /** The neighbours of each position. On a line the nearest on each side would be enough. */
  public final int width;

  /** As [rank * width + neighbour]. */
  public final int[] neighbours;

  /**
   * The distances among each position's neighbours and itself, which comes last, in units of {@link
   * #extent}, as [batch][pair below the diagonal][position].
   */
  public final float[][][] distances;

  /** The diagonal of the positions' bounding box. */
  public final double extent;

  /** The level that has each rank. */
  final int[] levelOfRank;

  NeighbourGraph(RandomTerm term) {
    size = term.levels().size();
    double[][] points = IntStream.range(0, size).mapToObj(term::position).toArray(double[][]::new);
    width = Math.max(1, Math.min(size - 1, points[0].length == 1 ? 4 : 10));
    int batches = (size + LONGEST_BATCH - 1) / LONGEST_BATCH;
    batch = ArrayMath.wholeVectors((size + batches - 1) / batches);
    extent = extent(points);
    PointTree tree = new PointTree(points);
    levelOfRank = IntStream.range(0, size).map(tree::point).toArray();
    neighbours = new int[size * width];
    distances = new float[(size + batch - 1) / batch][Cholesky.packedLength(width)][batch];
    for (int rank = 0; rank < size; rank++) {
      int[] near = tree.nearest(points[levelOfRank[rank]], width, rank);
      System.arraycopy(near, 0, neighbours, rank * width, near.length);
      for (int row = 1, pair = 0; row <= width; row++) {
        for (int column = 0; column < row; column++, pair++) {
          boolean present = column < near.length && (row == width || row < near.length);
          distances[rank / batch][pair][rank % batch] =
              present
                  ? (float)
                      (PointTree.distance(
                              points[levelOfRank[row == width ? rank : near[row]]],
                              points[levelOfRank[near[column]]])
                          / extent)
                  : FAR;
        }
      }
    }
  }

  private static double extent(double[][] points) {
    double[] least = points[0].clone();
    double[] most = points[0].clone();
    for (double[] point : points) {
      Arrays.setAll(least, axis -> Math.min(least[axis], point[axis]));
      Arrays.setAll(most, axis -> Math.max(most[axis], point[axis]));
    }
    return points.length == 1 ? 1 : PointTree.distance(least, most);
  }
}
