package dev.covlda.internal.sampler;

import dev.covlda.internal.math.Histogram;
import java.util.Arrays;

/** Sums the regression's terms over a shard: in parallel by strip and cluster, then in order. */
final class PanelSums {
  private static final int MAX_STRIPS = 64;
  private static final int MAX_PARTIAL_SUMS = 1 << 22;

  private final Panel[] panels;
  private final WorkerPool pool;
  private final int[][] abundance;
  private final int clusters;
  private final int width;
  private final int strips;

  /** Abundances summed over each row's units, as [panel][cluster][row]. */
  private final double[][][] rowAbundance;

  private final double[][] partial;
  private final NegativeBinomial[] likelihoods;
  private final Histogram[][] histograms;
  private final long[][] runningSums;

  PanelSums(Shard shard, ChainSpec spec, WorkerPool pool, int[][] abundance) {
    this.pool = pool;
    this.abundance = abundance;
    panels = spec.model() == ChainSpec.Model.REGRESSION ? shard.panels : new Panel[0];
    clusters = spec.clusters();
    width = NegativeBinomial.newtonWidth(spec.terms());
    strips =
        Math.min(
            panels.length, Math.max(1, Math.min(MAX_STRIPS, MAX_PARTIAL_SUMS / width / clusters)));
    rowAbundance = new double[panels.length][][];
    Arrays.setAll(rowAbundance, panel -> new double[clusters][panels[panel].rows()]);
    partial = new double[strips * clusters][width];
    likelihoods = new NegativeBinomial[pool.workers()];
    Arrays.setAll(likelihoods, worker -> new NegativeBinomial(spec.kernels().arrayMath()));
    runningSums =
        new long[pool.workers()]
            [Arrays.stream(panels).mapToInt(panel -> panel.units.length).max().orElse(0)];
    histograms = new Histogram[pool.workers()][spec.dispersions()];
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
          for (int panel = firstPanel(task); panel < firstPanel(task + clusters); panel++) {
            gather(panel, cluster, runningSums[worker]);
          }
          int[] column = abundance[cluster];
          long strip = task / clusters;
          histograms[worker][cluster % out.length].add(
              column,
              (int) (strip * column.length / strips),
              (int) ((strip + 1) * column.length / strips));
        });
    for (int index = 0; index < out.length; index++) {
      out[index].clear();
      for (Histogram[] own : histograms) {
        out[index].add(own[index]);
        own[index].clear();
      }
    }
  }

  private void gather(int panel, int cluster, long[] running) {
    int[] units = panels[panel].units;
    int[] rowEnd = panels[panel].rowEnd;
    int[] column = abundance[cluster];
    double[] sums = rowAbundance[panel][cluster];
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

  private int firstPanel(int task) {
    return task / clusters * panels.length / strips;
  }

  void newtonSums(double[] coefficients, double[] dispersion, double[] out) {
    pool.run(
        partial.length,
        (task, worker) -> {
          int cluster = task % clusters;
          Arrays.fill(partial[task], 0);
          for (int panel = firstPanel(task); panel < firstPanel(task + clusters); panel++) {
            likelihoods[worker].addNewtonSums(
                panels[panel],
                rowAbundance[panel][cluster],
                coefficients,
                cluster,
                dispersion[cluster],
                partial[task]);
          }
        });
    Arrays.fill(out, 0);
    for (int task = 0; task < partial.length; task++) {
      int first = task % clusters * width;
      for (int at = 0; at < width; at++) {
        out[first + at] += partial[task][at];
      }
    }
  }

  void evaluate(Candidates candidates, int candidate) {
    double[] coefficients = candidates.coefficients[candidate];
    double[] dispersion = candidates.dispersion[candidate];
    pool.run(
        partial.length,
        (task, worker) -> {
          int cluster = task % clusters;
          double sum = 0;
          if (candidates.active[cluster]) {
            for (int panel = firstPanel(task); panel < firstPanel(task + clusters); panel++) {
              sum +=
                  likelihoods[worker].logLikelihood(
                      panels[panel],
                      rowAbundance[panel][cluster],
                      coefficients,
                      cluster,
                      dispersion[cluster]);
            }
          }
          partial[task][0] = sum;
        });
    double[] out = candidates.logLikelihood[candidate];
    Arrays.fill(out, 0);
    for (int task = 0; task < partial.length; task++) {
      out[task % clusters] += partial[task][0];
    }
  }
}
