package dev.covlda.internal.search;

import dev.covlda.internal.hamiltonian.CountGradient;
import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.state.ChainSpec;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One thread's EM passes towards a peak of the density of log rates and log compositions. On that
 * scale no peak lies at zero, and a pass gives the means of what a Gibbs sweep would draw.
 */
final class Climber {
  /** Keeps products of two entries clear of denormal numbers. */
  static final float FLOOR = 1e-12f;

  private static final int PASSES_BETWEEN_REGRESSIONS = 4;
  private static final int FIRST_REGRESSION_STEPS = 3;

  /** The first passes undo a split or a merger, and momentum would carry that too far. */
  private static final int PASSES_WITHOUT_MOMENTUM = 2;

  private static final int PASSES_IN_LEG = 8;
  private static final int MOST_LEGS = 12;

  /** A climb seldom has more left to gain than this many times its last leg. */
  private static final double LEGS_AHEAD = 2;

  private final Terrain terrain;
  private final ArrayMath math;
  private final RateRegression regression;
  private final Map<Integer, CountGradient> gradients = new HashMap<>();

  /** Rates or compositions as [row * stride + cluster], with the point that momentum leads to. */
  private record Table(float[] now, float[] ahead, float[] next, int stride) {
    static Table of(List<float[]> columns, int stride) {
      float[] now = new float[columns.get(0).length * stride];
      for (int cluster = 0; cluster < columns.size(); cluster++) {
        float[] column = columns.get(cluster);
        for (int row = 0; row < column.length; row++) {
          now[row * stride + cluster] = column[row];
        }
      }
      return new Table(now, now.clone(), new float[now.length], stride);
    }

    void copyTo(float[] column, int cluster) {
      for (int row = 0; row < column.length; row++) {
        column[row] = now[row * stride + cluster];
      }
    }

    /** Nesterov's momentum on the log scale. At 7/8 it needs only square roots. */
    void advance(boolean momentum) {
      if (momentum) {
        for (int at = 0; at < now.length; at++) {
          ahead[at] = Math.min(2f, Math.max(0.5f, next[at] / now[at]));
        }
        for (int at = 0; at < now.length; at++) {
          float root = (float) Math.sqrt((float) Math.sqrt((float) Math.sqrt(ahead[at])));
          ahead[at] = next[at] * ahead[at] / root;
        }
      } else {
        System.arraycopy(next, 0, ahead, 0, now.length);
      }
      System.arraycopy(next, 0, now, 0, now.length);
    }
  }

  Climber(Terrain terrain) {
    this.terrain = terrain;
    math = terrain.spec().kernels().arrayMath();
    regression = new RateRegression(terrain, math);
  }

  /**
   * Climbs to the top, or until a height is out of reach. Climbs of a fixed length would waste most
   * of their passes on poor peaks, and rank the good ones by how long each had been climbed.
   */
  Peak finish(List<Cluster> from, double wanted) {
    Climb climb = new Climb(from);
    Peak peak = climb.advance(PASSES_IN_LEG);
    for (int leg = 1; leg < MOST_LEGS; leg++) {
      double before = peak.height;
      peak = climb.advance(PASSES_IN_LEG);
      double gain = peak.height - before;
      if (gain < Summits.REAL_GAIN || peak.height + LEGS_AHEAD * gain < wanted) {
        break;
      }
    }
    return peak;
  }

  /** Climbs from copies of some clusters. */
  Peak climb(List<Cluster> from, int passes) {
    return new Climb(from).advance(passes);
  }

  /** A climb that keeps its momentum from one leg to the next. */
  private final class Climb {
    private final List<Cluster> clusters;
    private final Table rates;
    private final Table shares;
    private final float[] chances;
    private final CountGradient cells;
    private int pass;

    Climb(List<Cluster> from) {
      clusters = from.stream().map(Cluster::copy).toList();
      ChainSpec spec = terrain.spec().withClusters(clusters.size());
      rates = Table.of(clusters.stream().map(Cluster::rates).toList(), spec.stride());
      shares = Table.of(clusters.stream().map(Cluster::composition).toList(), spec.stride());
      chances = new float[rates.now.length];
      cells = gradient(spec);
    }

    /** Returns where some more passes lead. The next leg moves that peak's clusters on. */
    Peak advance(int passes) {
      for (int end = pass + passes; pass < end; pass++) {
        if (pass % PASSES_BETWEEN_REGRESSIONS == 0) {
          regress(clusters, rates, chances, pass == 0 ? FIRST_REGRESSION_STEPS : 1);
        }
        cells.evaluate(rates.ahead, shares.ahead, rates.next, shares.next, false);
        updateRates(rates, chances);
        updateShares(shares, clusters.size());
        rates.advance(pass >= PASSES_WITHOUT_MOMENTUM);
        shares.advance(pass >= PASSES_WITHOUT_MOMENTUM);
      }
      double height = cells.evaluate(rates.now, shares.now, rates.next, shares.next, true);
      for (int index = 0; index < clusters.size(); index++) {
        Cluster cluster = clusters.get(index);
        rates.copyTo(cluster.rates(), index);
        shares.copyTo(cluster.composition(), index);
        double[] logs = cluster.shares();
        math.log(logs, logs, logs.length);
        height +=
            regression.logDensity(cluster)
                + terrain.concentration() * Arrays.stream(logs).sum()
                - cluster.size();
      }
      return new Peak(clusters, height);
    }
  }

  /** Each gradient holds all cells, so only those of a few sizes are kept. */
  private CountGradient gradient(ChainSpec spec) {
    gradients.keySet().removeIf(clusters -> clusters > spec.clusters() + Variations.MOST_ADDED);
    return gradients.computeIfAbsent(
        spec.clusters(), clusters -> CountGradient.of(terrain.blocks(), spec, math));
  }

  private void regress(List<Cluster> clusters, Table rates, float[] chances, int steps) {
    for (int index = 0; index < clusters.size(); index++) {
      Cluster cluster = clusters.get(index);
      rates.copyTo(cluster.rates(), index);
      for (int step = 0; step < steps; step++) {
        regression.improve(cluster);
      }
      regression.writeChances(cluster, chances, index, rates.stride);
    }
  }

  private void updateRates(Table rates, float[] chances) {
    float dispersion = (float) terrain.dispersion();
    float[] ahead = rates.ahead;
    float[] next = rates.next;
    for (int at = 0; at < next.length; at++) {
      next[at] = (ahead[at] * next[at] + dispersion) * chances[at] + FLOOR;
    }
  }

  private void updateShares(Table shares, int clusters) {
    float concentration = (float) terrain.concentration();
    float[] ahead = shares.ahead;
    float[] next = shares.next;
    for (int at = 0; at < next.length; at++) {
      next[at] = ahead[at] * next[at] + concentration;
    }
    double[] totals = new double[clusters];
    for (int row = 0; row < next.length; row += shares.stride) {
      for (int cluster = 0; cluster < clusters; cluster++) {
        totals[cluster] += next[row + cluster];
      }
    }
    float[] scale = new float[shares.stride];
    for (int cluster = 0; cluster < clusters; cluster++) {
      scale[cluster] = (float) (1 / totals[cluster]);
    }
    for (int row = 0; row < next.length; row += shares.stride) {
      for (int cluster = 0; cluster < scale.length; cluster++) {
        next[row + cluster] = next[row + cluster] * scale[cluster] + FLOOR;
      }
    }
  }
}
