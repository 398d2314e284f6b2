package dev.covlda.internal.diagnostics;

import dev.covlda.internal.math.Fourier;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.descriptive.Mean;
import org.apache.commons.statistics.descriptive.Variance;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * R-hat and effective sample sizes, from Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021),
 * "Rank-normalization, folding, and localization".
 *
 * <p>Each takes {@code [chain][draw]}, and returns NaN for draws that are constant, not finite, or
 * too few.
 */
public final class Convergence {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  private Convergence() {}

  /** Returns the larger of the split R-hats for location and for scale. */
  public static double rhat(double[][] chains) {
    if (chains[0].length < 4 || !varies(chains)) {
      return Double.NaN;
    }
    double median = Pooled.quantiles(Pooled.values(chains), 0.5)[0];
    double[][] folded = map(chains, value -> Math.abs(value - median));
    return Math.max(
        scaleReduction(normalScores(halves(chains))), scaleReduction(normalScores(halves(folded))));
  }

  /** Returns the effective sample size of the rank-normalised draws. */
  public static double essBulk(double[][] chains) {
    if (chains[0].length < 6 || !varies(chains)) {
      return Double.NaN;
    }
    return effectiveSize(normalScores(halves(chains)));
  }

  /** Returns the smaller of the effective sample sizes of the 5% and 95% quantiles. */
  public static double essTail(double[][] chains) {
    if (chains[0].length < 6 || !varies(chains)) {
      return Double.NaN;
    }
    double least = Double.POSITIVE_INFINITY;
    for (double quantile : Pooled.quantiles(Pooled.values(chains), 0.05, 0.95)) {
      double[][] below = map(chains, value -> value <= quantile ? 1 : 0);
      least = Math.min(least, effectiveSize(halves(below)));
    }
    return least;
  }

  /**
   * Returns whether a chain has stopped moving: it holds one value through half its draws in a row,
   * or changes in under 5% of its steps. R-hat and ESS can look fine, or be undefined, for such a
   * chain.
   */
  public static boolean frozen(double[] chain) {
    int moves = 0;
    int run = 1;
    int longestRun = 1;
    for (int draw = 1; draw < chain.length; draw++) {
      boolean moved = chain[draw] != chain[draw - 1];
      moves += moved ? 1 : 0;
      run = moved ? 1 : run + 1;
      longestRun = Math.max(longestRun, run);
    }
    return longestRun >= 4 && (2L * longestRun >= chain.length || moves < 0.05 * chain.length);
  }

  private static boolean varies(double[][] chains) {
    boolean differs = false;
    for (double[] chain : chains) {
      for (double value : chain) {
        if (!Double.isFinite(value)) {
          return false;
        }
        differs |= value != chains[0][0];
      }
    }
    return differs;
  }

  private static double[][] map(double[][] chains, DoubleUnaryOperator function) {
    return Arrays.stream(chains)
        .map(chain -> Arrays.stream(chain).map(function).toArray())
        .toArray(double[][]::new);
  }

  /** Splits each chain in two, so that drift shows as disagreement. An odd middle is dropped. */
  private static double[][] halves(double[][] chains) {
    int length = chains[0].length;
    double[][] halves = new double[2 * chains.length][];
    for (int chain = 0; chain < chains.length; chain++) {
      halves[2 * chain] = Arrays.copyOf(chains[chain], length / 2);
      halves[2 * chain + 1] = Arrays.copyOfRange(chains[chain], length - length / 2, length);
    }
    return halves;
  }

  /** Replaces each draw by the normal quantile of its pooled rank. Ties share their mean rank. */
  private static double[][] normalScores(double[][] chains) {
    double[] values = Pooled.values(chains);
    int[] order = IntStream.range(0, values.length).toArray();
    DoubleArrays.radixSortIndirect(order, values, false);
    int length = chains[0].length;
    double[][] scores = new double[chains.length][length];
    int first = 0;
    while (first < order.length) {
      int end = first + 1;
      while (end < order.length && values[order[end]] == values[order[first]]) {
        end++;
      }
      double rank = (first + 1.0 + end) / 2;
      double score = NORMAL.inverseCumulativeProbability((rank - 0.375) / (order.length + 0.25));
      for (; first < end; first++) {
        scores[order[first] / length][order[first] % length] = score;
      }
    }
    return scores;
  }

  private static double scaleReduction(double[][] chains) {
    double within =
        Arrays.stream(chains).mapToDouble(chain -> Variance.of(chain).getAsDouble()).sum()
            / chains.length;
    return Math.sqrt(1 - 1.0 / chains[0].length + varianceOfMeans(chains) / within);
  }

  private static double varianceOfMeans(double[][] chains) {
    double[] means = Arrays.stream(chains).mapToDouble(x -> Mean.of(x).getAsDouble()).toArray();
    return Variance.of(means).getAsDouble();
  }

  /** Sums autocorrelations in pairs, by Geyer's initial monotone sequence. */
  private static double effectiveSize(double[][] chains) {
    if (!varies(chains)) {
      return Double.NaN;
    }
    int length = chains[0].length;
    double[] correlation = meanAutocovariance(chains);
    double within = correlation[0] * length / (length - 1);
    double overall = correlation[0] + varianceOfMeans(chains);
    for (int lag = 1; lag < length; lag++) {
      correlation[lag] = 1 - (within - correlation[lag]) / overall;
    }
    correlation[0] = 1;

    double sum = 0;
    double ceiling = Double.POSITIVE_INFINITY;
    int lag = 0;
    while (lag < length - 5 && correlation[lag] + correlation[lag + 1] > 0) {
      ceiling = Math.min(ceiling, correlation[lag] + correlation[lag + 1]);
      sum += ceiling;
      lag += 2;
    }
    // Counting the next even lag once steadies the estimate for antithetic chains.
    boolean countNext = correlation[lag] > 0 || correlation[lag] + correlation[lag + 1] >= 0;
    double time = 2 * (lag == 0 ? 1 : sum) - 1 + (countNext ? correlation[lag] : 0);
    double draws = (double) chains.length * length;
    return draws / Math.max(time, 1 / StrictMath.log10(draws));
  }

  /** The transform is linear, so the chains' power spectra are summed and inverted once. */
  private static double[] meanAutocovariance(double[][] chains) {
    int length = chains[0].length;
    int padded = Integer.highestOneBit(2 * length - 1) * 2;
    Fourier fourier = Fourier.of(padded);
    double[] power = new double[padded];
    double[] real = new double[padded];
    double[] imaginary = new double[padded];
    for (double[] chain : chains) {
      double mean = Mean.of(chain).getAsDouble();
      Arrays.setAll(real, draw -> draw < length ? chain[draw] - mean : 0);
      fourier.transform(real, imaginary);
      for (int i = 0; i < padded; i++) {
        power[i] +=
            (real[i] * real[i] + imaginary[i] * imaginary[i]) / length / chains.length / padded;
      }
    }
    // A power spectrum is symmetric, so its transform is its inverse but for the factor above.
    fourier.transform(power, imaginary);
    return power;
  }
}
