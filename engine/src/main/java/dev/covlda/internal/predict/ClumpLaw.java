package dev.covlda.internal.predict;

import dev.covlda.internal.result.ExtendedVariables;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.simulate.CountDraws;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * How the tokens of a category or of a cluster arrive. A Poisson number of clumps with
 * logarithmic-series sizes is a Poisson count with a gamma rate, so clumps and their sizes are
 * drawn together, at a cost that does not grow with their number.
 *
 * <p>The series is the one whose mean is the fit's realised clump size. Outcomes therefore average
 * to the expected tokens, which they would not with a rare category's own wild parameter.
 */
public final class ClumpLaw {
  private static final ClumpLaw SINGLY = new ClumpLaw(new double[0], new double[0]);

  /** A cluster's categories are pooled in classes, within which sizes differ by this factor. */
  private static final double CLASS_WIDTH = Math.log(1.5);

  private static final int CLASSES = 56;
  private static final int POOLED_DRAWS = 16;
  private static final double LEAST_SIZE = 1 + 1e-6;

  /** By class: its part of the tokens. */
  private final double[] shares;

  /** By class: a count's variance over its mean, less 1. */
  private final double[] excess;

  private ClumpLaw(double[] shares, double[] sizes) {
    this.shares = shares;
    excess = Arrays.stream(sizes).map(ClumpLaw::excessVariance).toArray();
  }

  /** Returns the law of clumps that hold so many tokens on average. */
  public static ClumpLaw ofSize(double size) {
    return size < LEAST_SIZE ? SINGLY : new ClumpLaw(new double[] {1}, new double[] {size});
  }

  /** Returns each cluster's law, which mixes those of its categories. */
  public static List<ClumpLaw> ofClusters(FitResult fit) {
    if (!fit.draws().layout().has(ExtendedVariables.CLUMP_SIZE)) {
      return Collections.nCopies(fit.clusters(), SINGLY);
    }
    int categories = fit.counts().categories();
    double[][] tokens = new double[fit.clusters()][CLASSES];
    double[][] clumps = new double[fit.clusters()][CLASSES];
    for (StoredDraws.Full draw : StoredDraws.withCompositions(fit).spread(POOLED_DRAWS, 1)) {
      for (int category = 0; category < categories; category++) {
        double size = Math.max(1, draw.clumpSize(category));
        int sizeClass = (int) Math.min(CLASSES - 1, Math.log(size) / CLASS_WIDTH);
        for (int cluster = 0; cluster < tokens.length; cluster++) {
          double share = draw.composition()[cluster * categories + category];
          tokens[cluster][sizeClass] += share;
          clumps[cluster][sizeClass] += share / size;
        }
      }
    }
    return IntStream.range(0, tokens.length).mapToObj(k -> mixture(tokens[k], clumps[k])).toList();
  }

  private static ClumpLaw mixture(double[] tokens, double[] clumps) {
    int[] used = IntStream.range(0, CLASSES).filter(at -> clumps[at] > 0).toArray();
    double all = Arrays.stream(tokens).sum();
    return new ClumpLaw(
        Arrays.stream(used).mapToDouble(at -> tokens[at] / all).toArray(),
        Arrays.stream(used).mapToDouble(at -> tokens[at] / clumps[at]).toArray());
  }

  /** Solves size = x / log(1 + x), where x = exp(c) - 1, by Newton's method from above. */
  private static double excessVariance(double meanSize) {
    double size = Math.max(LEAST_SIZE, meanSize);
    double x = size * size - 1;
    for (double step = x; step > 1e-6 * x; x -= step) {
      step = (x - size * Math.log1p(x)) / (1 - size / (1 + x));
    }
    return x;
  }

  /** Draws the Poisson rate of a count whose mean is given. Such rates may be added up. */
  public double poissonRate(UniformRandomProvider random, double mean) {
    if (shares.length == 0) {
      return mean;
    }
    double rate = 0;
    for (int at = 0; at < shares.length; at++) {
      double own = mean * shares[at];
      double shape = own / excess[at];
      rate += shape > 0 ? CountDraws.rate(random, own, shape) : 0;
    }
    return rate;
  }

  /** Draws a number of tokens whose mean is given. */
  public double count(UniformRandomProvider random, double mean) {
    return CountDraws.count(random, poissonRate(random, mean));
  }
}
