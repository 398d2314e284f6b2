package dev.covlda.spark.internal;

import dev.covlda.Counts;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.summary.Categories;
import dev.covlda.internal.summary.Coherence;
import dev.covlda.spark.internal.input.PartFiles;
import dev.covlda.spark.internal.input.SpreadTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Coherence over all units, from each partition's counts of units that hold pairs of categories.
 */
final class SpreadCoherence {
  private SpreadCoherence() {}

  /** Returns the result with this coherence in place of its sample's. */
  static FitResult into(FitResult fit, SpreadTable table) {
    int[][] top =
        Arrays.stream(fit.means().composition())
            .map(weights -> Categories.top(weights, Coherence.TOP_CATEGORIES))
            .toArray(int[][]::new);
    PartFiles files = table.files();
    long[][][] holders =
        table
            .partitions()
            .reduce(partition -> holders(files.counts(partition), top), SpreadCoherence::add);
    RunFacts facts = fit.facts();
    List<RunFacts.Cluster> clusters =
        IntStream.range(0, top.length)
            .mapToObj(
                at ->
                    new RunFacts.Cluster(
                        facts.clusters().get(at).share(),
                        score(holders[at], table.size().units()),
                        facts.clusters().get(at).stability(),
                        facts.clusters().get(at).survival()))
            .toList();
    return fit.with(
        new RunFacts(
            clusters,
            facts.chains(),
            facts.stickBreaking(),
            facts.vectorized(),
            facts.arithmetic(),
            facts.partial(),
            facts.whole(),
            facts.effort()));
  }

  /** Counts, for each cluster and pair of its top categories, the units that hold both. */
  private static long[][][] holders(Counts counts, int[][] top) {
    int size = top[0].length;
    long[][][] holders = new long[top.length][size][size];
    int[] lastUnit = new int[counts.categories()];
    Arrays.fill(lastUnit, -1);
    for (int unit = 0; unit < counts.units(); unit++) {
      for (int cell = counts.firstCell(unit); cell < counts.firstCell(unit + 1); cell++) {
        lastUnit[counts.category(cell)] = unit;
      }
      for (int cluster = 0; cluster < top.length; cluster++) {
        for (int first = 0; first < size; first++) {
          for (int second = first;
              second < size && lastUnit[top[cluster][first]] == unit;
              second++) {
            holders[cluster][first][second] += lastUnit[top[cluster][second]] == unit ? 1 : 0;
          }
        }
      }
    }
    return holders;
  }

  /** As {@link Coherence#of} defines it. */
  private static double score(long[][] holders, long units) {
    double sum = 0;
    int pairs = 0;
    for (int first = 0; first < holders.length; first++) {
      double withFirst = (double) holders[first][first];
      for (int second = first + 1; second < holders.length && withFirst > 0; second++) {
        sum += holders[first][second] / withFirst - holders[second][second] / (double) units;
        pairs++;
      }
    }
    return pairs == 0 ? 0 : sum / pairs;
  }

  private static long[][][] add(long[][][] sum, long[][][] part) {
    for (int cluster = 0; cluster < sum.length; cluster++) {
      for (int first = 0; first < sum[cluster].length; first++) {
        for (int second = 0; second < sum[cluster].length; second++) {
          sum[cluster][first][second] += part[cluster][first][second];
        }
      }
    }
    return sum;
  }
}
