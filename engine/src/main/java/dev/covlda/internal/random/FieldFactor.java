package dev.covlda.internal.random;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.layout.NeighbourGraph;
import dev.covlda.internal.math.WorkerPool;
import java.util.Arrays;

/**
 * A field of variance 1 and correlation exp(-distance / range), as each position's regression on
 * its neighbours. That correlation gives rough fields, as real ones are; a smoother kind would
 * leave some likeness of neighbours unexplained, and slopes too certain.
 */
final class FieldFactor {
  /** Keeps positions that almost coincide from making a system singular. */
  private static final double NUGGET = 1e-6;

  final NeighbourGraph graph;

  /** As the graph's neighbours. */
  final double[] slopes;

  /** Each position's sd given its neighbours. */
  final double[] sd;

  private final double[] logSums;

  /** One thread's triangular systems, as [row][column][position]. */
  static final class Solver {
    private final double[][][] lower;
    private final double[] logs;
    private final ArrayMath math;

    Solver(NeighbourGraph graph, ArrayMath math) {
      logs = new double[graph.batch];
      this.math = math;
      lower = new double[graph.width + 1][][];
      Arrays.setAll(lower, row -> new double[row + 1][graph.batch]);
    }

    private void correlate(float[][] distances, double range) {
      double rate = -1 / range;
      for (int row = 0, pair = 0; row < lower.length; row++) {
        for (int column = 0; column < row; column++) {
          float[] distance = distances[pair++];
          double[] entry = lower[row][column];
          for (int at = 0; at < entry.length; at++) {
            // The floor keeps products of many correlations from becoming denormal.
            double logCorrelation = rate * distance[at];
            entry[at] = logCorrelation < -40 ? -40 : logCorrelation;
          }
          math.exp(entry, entry, entry.length);
        }
        Arrays.fill(lower[row][row], 1 + NUGGET);
      }
    }

    /** Factors by columns, then leaves the last variable's regression in the last row. */
    private void solve() {
      int last = lower.length - 1;
      for (int column = 0; column <= last; column++) {
        for (int row = column; row <= last; row++) {
          for (int inner = 0; inner < column; inner++) {
            subtractProducts(lower[row][inner], lower[column][inner], lower[row][column]);
          }
        }
        double[] pivot = lower[column][column];
        for (int at = 0; at < pivot.length; at++) {
          pivot[at] = 1 / Math.sqrt(pivot[at]);
        }
        for (int row = column + 1; row <= last; row++) {
          multiply(pivot, lower[row][column]);
        }
      }
      for (int column = last - 1; column >= 0; column--) {
        multiply(lower[column][column], lower[last][column]);
        for (int inner = 0; inner < column; inner++) {
          subtractProducts(lower[column][inner], lower[last][column], lower[last][inner]);
        }
      }
    }

    private static void subtractProducts(double[] left, double[] right, double[] out) {
      for (int at = 0; at < out.length; at++) {
        out[at] -= left[at] * right[at];
      }
    }

    private static void multiply(double[] factors, double[] out) {
      for (int at = 0; at < out.length; at++) {
        out[at] *= factors[at];
      }
    }
  }

  FieldFactor(NeighbourGraph graph) {
    this.graph = graph;
    slopes = new double[graph.neighbours.length];
    sd = new double[graph.size];
    logSums = new double[graph.distances.length];
  }

  /** The range is in units of the graph's extent. */
  void set(double range, WorkerPool pool, Solver[] solvers) {
    pool.run(logSums.length, (batch, worker) -> setBatch(batch, range, solvers[worker]));
  }

  private void setBatch(int batch, double range, Solver solver) {
    solver.correlate(graph.distances[batch], range);
    solver.solve();
    int width = graph.width;
    double[][] last = solver.lower[width];
    int size = Math.min(graph.batch, graph.size - batch * graph.batch);
    solver.math.log(last[width], solver.logs, size);
    logSums[batch] = 0;
    for (int at = 0, rank = batch * graph.batch; at < size; at++, rank++) {
      sd[rank] = 1 / last[width][at];
      logSums[batch] += solver.logs[at];
      for (int neighbour = 0; neighbour < width; neighbour++) {
        slopes[rank * width + neighbour] = neighbour < rank ? last[neighbour][at] : 0;
      }
    }
  }

  /** Returns the log determinant of {@link #whiten}. */
  double logDeterminant() {
    return Arrays.stream(logSums).sum();
  }

  /** Returns a position's mean given its neighbours' values. */
  double mean(int rank, double[] values) {
    double sum = 0;
    for (int at = rank * graph.width, end = at + graph.width; at < end; at++) {
      sum += slopes[at] * values[graph.neighbours[at]];
    }
    return sum;
  }

  void whiten(double[] values, double[] out) {
    for (int rank = 0; rank < sd.length; rank++) {
      out[rank] = (values[rank] - mean(rank, values)) / sd[rank];
    }
  }

  void colour(double[] values) {
    for (int rank = 0; rank < sd.length; rank++) {
      values[rank] = sd[rank] * values[rank] + mean(rank, values);
    }
  }
}
