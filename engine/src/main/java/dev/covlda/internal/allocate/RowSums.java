package dev.covlda.internal.allocate;

import dev.covlda.internal.layout.LinearPredictor;
import dev.covlda.internal.layout.RowBatch;
import dev.covlda.internal.math.Histogram;
import dev.covlda.internal.math.WorkerPool;
import dev.covlda.internal.state.ChainSpec;
import dev.covlda.internal.state.NegativeBinomial;
import dev.covlda.internal.state.Response;
import dev.covlda.internal.state.UnitState;
import dev.covlda.internal.state.UnitSum;
import java.util.Arrays;

/** Sums the regression's terms over a shard: in parallel by group and cluster, then in order. */
final class RowSums {
  private static final int MAX_GROUPS = 64;
  private static final int MAX_PARTIAL_SUMS = 1 << 22;

  private final RowBatch[] batches;
  private final WorkerPool pool;
  private final int[][] abundance;
  private final int clusters;

  private final int groups;

  /** Abundances summed over each row's units, as [batch][cluster][row]. */
  private final double[][][] rowAbundance;

  private final double[][] partial;
  private final NegativeBinomial[] likelihoods;
  private final Histogram[][] histograms;
  private final long[][] runningSums;

  RowSums(UnitState units, Response response, ChainSpec spec, WorkerPool pool) {
    this.pool = pool;
    abundance = units.counts(response);
    batches = units.shard.batches;
    clusters = abundance.length;
    int width = NegativeBinomial.newtonWidth(spec.terms());
    groups =
        Math.min(
            batches.length, Math.max(1, Math.min(MAX_GROUPS, MAX_PARTIAL_SUMS / width / clusters)));
    rowAbundance = new double[batches.length][][];
    Arrays.setAll(rowAbundance, batch -> new double[clusters][batches[batch].rows()]);
    partial = new double[groups * clusters][width];
    likelihoods = new NegativeBinomial[pool.workers()];
    Arrays.setAll(
        likelihoods,
        worker ->
            new NegativeBinomial(
                new LinearPredictor(units.offsets(response), spec.kernels().arrayMath())));
    runningSums =
        new long[pool.workers()]
            [Arrays.stream(batches).mapToInt(batch -> batch.units.length).max().orElse(0)];
    histograms = new Histogram[pool.workers()][Math.min(clusters, spec.dispersions())];
    for (Histogram[] own : histograms) {
      Arrays.setAll(own, index -> new Histogram());
    }
  }

  /** Takes in new abundances, and fills one histogram of them for each dispersion. */
  void refresh(Histogram[] out) {
    pool.run(
        partial.length,
        (task, worker) -> {
          int cluster = task % clusters;
          for (int batch = firstBatch(task); batch < firstBatch(task + clusters); batch++) {
            gather(batch, cluster, runningSums[worker]);
          }
          int[] column = abundance[cluster];
          long group = task / clusters;
          histograms[worker][cluster % out.length].add(
              column,
              (int) (group * column.length / groups),
              (int) ((group + 1) * column.length / groups));
        });
    for (int index = 0; index < out.length; index++) {
      out[index].clear();
      for (Histogram[] own : histograms) {
        out[index].add(own[index]);
        own[index].clear();
      }
    }
  }

  private void gather(int batch, int cluster, long[] running) {
    int[] units = batches[batch].units;
    int[] rowEnd = batches[batch].rowEnd;
    int[] column = abundance[cluster];
    double[] sums = rowAbundance[batch][cluster];
    // Differences of one running sum avoid a loop of unpredictable length for each row.
    long sum = 0;
    for (int at = 0; at < units.length; at++) {
      running[at] = sum += column[units[at]];
    }
    long before = 0;
    for (int row = 0; row < sums.length; row++) {
      long after = running[rowEnd[row] - 1];
      sums[row] = (double) (after - before);
      before = after;
    }
  }

  private int firstBatch(int task) {
    return task / clusters * batches.length / groups;
  }

  void sum(UnitSum sum, double[] out) {
    int width = sum.width();
    pool.run(
        partial.length,
        (task, worker) -> {
          int cluster = task % clusters;
          if (partial[task].length < width) {
            partial[task] = new double[width];
          }
          Arrays.fill(partial[task], 0, width, 0);
          for (int batch = firstBatch(task); batch < firstBatch(task + clusters); batch++) {
            sum.add(
                likelihoods[worker].on(batches[batch], rowAbundance[batch][cluster]),
                cluster,
                partial[task]);
          }
        });
    Arrays.fill(out, 0, clusters * width, 0);
    for (int task = 0; task < partial.length; task++) {
      int first = task % clusters * width;
      for (int at = 0; at < width; at++) {
        out[first + at] += partial[task][at];
      }
    }
  }
}
