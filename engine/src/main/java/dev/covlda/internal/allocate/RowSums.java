package dev.covlda.internal.allocate;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.layout.LinearPredictor;
import dev.covlda.internal.layout.RowBatch;
import dev.covlda.internal.layout.RowTable;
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
  /** Enough to keep hundreds of threads busy. More would lengthen the serial sum over them. */
  private static final int TASKS = 2048;

  private static final int SPAN = 2048;
  private static final int MAX_PARTIAL_SUMS = 1 << 22;

  private final RowTable table;
  private final RowBatch[] batches;
  private final WorkerPool pool;
  private final int[][] abundance;
  private final int clusters;

  private final int groups;

  /** Abundances summed over each row's units, as [cluster][batch][row]. */
  private final double[][][] rowAbundance;

  private final double[][] partial;
  private final NegativeBinomial[] likelihoods;
  private final Histogram[][] histograms;
  private final ArrayMath[] maths;
  private final int[][] places;

  RowSums(UnitState units, Response response, ChainSpec spec, WorkerPool pool) {
    this.pool = pool;
    abundance = units.counts(response);
    table = units.shard.rows;
    batches = table.batches();
    clusters = abundance.length;
    int width = NegativeBinomial.newtonWidth(spec.terms());
    groups =
        Math.min(batches.length, Math.max(1, Math.min(TASKS, MAX_PARTIAL_SUMS / width) / clusters));
    rowAbundance = new double[clusters][batches.length][];
    for (double[][] own : rowAbundance) {
      Arrays.setAll(own, batch -> new double[batches[batch].rows()]);
    }
    places = new int[pool.workers()][SPAN];
    maths = new ArrayMath[pool.workers()];
    Arrays.setAll(maths, worker -> spec.kernels().arrayMath());
    partial = new double[groups * clusters][width];
    likelihoods = new NegativeBinomial[pool.workers()];
    Arrays.setAll(
        likelihoods,
        worker ->
            new NegativeBinomial(
                new LinearPredictor(units.offsets(response), maths[worker]), batches[0]));
    histograms = new Histogram[pool.workers()][Math.min(clusters, spec.dispersions())];
    for (Histogram[] own : histograms) {
      Arrays.setAll(own, index -> new Histogram());
    }
  }

  /** Takes in new abundances, and fills one histogram of them for each dispersion. */
  void refresh(Histogram[] out) {
    pool.run(
        table.merged() ? clusters : partial.length,
        (task, worker) ->
            gather(
                task % clusters,
                firstBatch(task),
                table.merged() ? batches.length : firstBatch(task + clusters),
                worker));
    for (int index = 0; index < out.length; index++) {
      out[index].clear();
      for (Histogram[] own : histograms) {
        out[index].add(own[index]);
        own[index].clear();
      }
    }
  }

  /** Units that share rows may lie anywhere, so those are gathered for all batches at once. */
  private void gather(int cluster, int firstBatch, int endBatch, int worker) {
    double[][] sums = rowAbundance[cluster];
    for (int batch = firstBatch; batch < endBatch; batch++) {
      Arrays.fill(sums[batch], 0);
    }
    int[] column = abundance[cluster];
    int[] rowOfUnit = table.rowOfUnit();
    int[] own = places[worker];
    Histogram histogram = histograms[worker][cluster % histograms[worker].length];
    int end = endBatch == batches.length ? column.length : batches[endBatch].design().firstUnit();
    for (int from = batches[firstBatch].design().firstUnit(); from < end; from += own.length) {
      int found = maths[worker].listPositive(column, from, Math.min(end, from + own.length), own);
      for (int place = 0; place < found; place++) {
        int row = rowOfUnit[own[place]];
        sums[row >> RowBatch.ROW_BITS][row & (RowBatch.MAX_ROWS - 1)] += column[own[place]];
        histogram.add(column[own[place]]);
      }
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
                likelihoods[worker].on(batches[batch], rowAbundance[cluster][batch]),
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
