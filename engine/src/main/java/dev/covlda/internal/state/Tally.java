package dev.covlda.internal.state;

import dev.covlda.internal.math.Histogram;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.numbers.gamma.LogGamma;

/** What an allocation tells the shared parameters. Under clumps it counts clumps. */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;

  /** n[s,k], as [category * clusters + cluster]. */
  public final int[] categoryCounts;

  /** Under clumps, for each category: its tokens, its cells, and its clumps in hidden cells. */
  public final int[] categoryTokens;

  public final int[] categoryCells;
  public final int[] hiddenClumps;

  /**
   * Where the sweep scores: the log-likelihood of the counts given the rates and compositions,
   * without the clumps' terms that rest on the category alone. Where totals are separate there
   * follow, summed over units, each cluster's proportions, and -log(nu) - 1 / nu of the total's
   * multiplier.
   */
  public final double[] sums;

  /** For each response, one histogram of its counts for each dispersion. */
  private final Histogram[][] histograms;

  public Tally(ChainSpec spec) {
    categoryCounts = new int[Math.multiplyExact(spec.categories(), spec.clusters())];
    categoryTokens = new int[spec.clumped() ? spec.categories() : 0];
    categoryCells = categoryTokens.clone();
    hiddenClumps = categoryTokens.clone();
    sums = new double[sums(spec)];
    histograms =
        new Histogram[][] {
          new Histogram[spec.dispersions()], new Histogram[spec.separateTotals() ? 1 : 0]
        };
    for (Histogram[] own : histograms) {
      Arrays.setAll(own, index -> new Histogram());
    }
  }

  /** Returns the length of {@link #sums}. */
  public static int sums(ChainSpec spec) {
    return 1 + (spec.separateTotals() ? spec.clusters() + 1 : 0);
  }

  /** Returns a category's clumps in the cells that are not hidden. */
  public int observedClumps(int category) {
    int clusters = categoryCounts.length / hiddenClumps.length;
    int sum = -hiddenClumps[category];
    for (int at = category * clusters; at < (category + 1) * clusters; at++) {
      sum += categoryCounts[at];
    }
    return sum;
  }

  /** Returns each cluster's proportions summed over units, where totals are separate. */
  public double[] proportionSums() {
    return Arrays.copyOfRange(sums, 1, sums.length - 1);
  }

  /** Returns the log density of the totals' multipliers nu under a size M, up to a constant. */
  public double logDensityOfMultipliers(double size) {
    double units = Math.rint(Arrays.stream(proportionSums()).sum());
    return units * ((size + 1) * Math.log(size) - LogGamma.value(size + 1))
        + size * sums[sums.length - 1];
  }

  public Histogram[] histograms(Response response) {
    return histograms[response == Response.TOTAL ? 1 : 0];
  }

  /** Adds another part's counts, whose sum does not depend on the order. */
  public void addCounts(Tally other) {
    add(other.categoryCounts, categoryCounts);
    add(other.categoryTokens, categoryTokens);
    add(other.categoryCells, categoryCells);
    for (int response = 0; response < histograms.length; response++) {
      for (int index = 0; index < histograms[response].length; index++) {
        histograms[response][index].add(other.histograms[response][index]);
      }
    }
  }

  private static void add(int[] values, int[] sums) {
    for (int at = 0; at < sums.length; at++) {
      sums[at] += values[at];
    }
  }
}
