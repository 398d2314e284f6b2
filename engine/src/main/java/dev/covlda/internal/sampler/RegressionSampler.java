package dev.covlda.internal.sampler;

import dev.covlda.internal.math.ArrayCodec;
import dev.covlda.internal.math.Cholesky;
import dev.covlda.internal.math.Histogram;
import dev.covlda.internal.math.LogRising;
import dev.covlda.internal.math.RandomStream;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Updates beta and N given the abundances, with g integrated out: a Newton proposal, slices along
 * whitened directions, which cannot freeze as that proposal can, and a slice on log N.
 */
final class RegressionSampler {
  /** In standard deviations, since directions are whitened. */
  private static final double SLICE_WIDTH = 6;

  private static final int MAX_SLICES = 8;

  /**
   * A rare cluster's curvature swings from one iteration to the next. A step size tuned on the
   * swings would not suit the one that warm-up happened to end on.
   */
  private static final double CURVATURE_WEIGHT = 0.02;

  private final ChainSpec spec;
  private final int clusters;
  private final int terms;
  private final Units units;
  private final Parameters parameters;
  private final LogRising logRising;
  private final NewtonMove newton;
  private final Candidates candidates;
  private final LockstepSlice coefficientSlice;
  private final LockstepSlice dispersionSlice;

  /** Each cluster's mean curvature late in warm-up. */
  final Cholesky[] whitening;

  private final double[][] direction;
  private final double[] logLikelihood;
  private final double[] logGammas;
  private Histogram[] abundances = new Histogram[0];

  /** The Newton proposal's recent acceptance rate in warm-up. */
  private double tunedAcceptance = 1;

  RegressionSampler(ChainSpec spec, Units units, Parameters parameters) {
    this.spec = spec;
    this.units = units;
    this.parameters = parameters;
    clusters = spec.clusters();
    logRising = new LogRising(spec.kernels().arrayMath());
    terms = spec.terms();
    newton = new NewtonMove(spec);
    candidates = new Candidates(spec);
    coefficientSlice = new LockstepSlice(clusters, SLICE_WIDTH);
    dispersionSlice = new LockstepSlice(spec.dispersions(), 1);
    whitening = new Cholesky[clusters];
    Arrays.setAll(whitening, cluster -> new Cholesky(terms));
    direction = new double[clusters][terms];
    logLikelihood = new double[clusters];
    logGammas = new double[spec.dispersions()];
  }

  /** Updates the parameters, and returns the share of Newton proposals accepted. */
  double update(Tally tally, Stage stage, RandomStream random) {
    abundances = tally.abundances;
    double acceptance = 0;
    if (stage == Stage.SETTLE) {
      newton.climb(units, parameters, logLikelihood);
    } else {
      acceptance =
          newton.sample(units, parameters, stage, random, logLikelihood) / (double) clusters;
    }
    if (stage.tunes()) {
      for (int cluster = 0; cluster < clusters; cluster++) {
        newton.learnCurvature(
            cluster, stage == Stage.SETTLE ? 1 : CURVATURE_WEIGHT, whitening[cluster]);
      }
    }
    if (stage != Stage.SETTLE) {
      // Wide designs and rare clusters are far from normal, and then slices do most of the work.
      int slices = tunedAcceptance > 0.3 ? 1 : Math.min(terms, MAX_SLICES);
      for (int slice = 0; slice < slices; slice++) {
        sliceCoefficients(random);
      }
      sliceDispersion(random);
    }
    if (stage == Stage.ADAPT) {
      tunedAcceptance += 0.05 * (acceptance - tunedAcceptance);
      dispersionSlice.tune();
    }
    return acceptance;
  }

  private void sliceCoefficients(RandomStream random) {
    int axis = random.nextInt(terms);
    for (int cluster = 0; cluster < clusters; cluster++) {
      Arrays.fill(direction[cluster], 0);
      direction[cluster][axis] = 1;
      whitening[cluster].solveUpper(direction[cluster]);
    }
    coefficientSlice.sample(random, units.candidatesPerRound(), this::coefficientGains);
    for (int cluster = 0; cluster < clusters; cluster++) {
      int chosen = coefficientSlice.chosen(cluster);
      if (chosen >= 0) {
        System.arraycopy(
            candidates.coefficients[chosen],
            cluster * terms,
            parameters.coefficients,
            cluster * terms,
            terms);
        logLikelihood[cluster] = candidates.logLikelihood[chosen][cluster];
      }
    }
  }

  private void coefficientGains(
      double[][] steps, int from, int to, boolean[] active, double[][] gain) {
    System.arraycopy(active, 0, candidates.active, 0, clusters);
    for (int candidate = from; candidate < to; candidate++) {
      System.arraycopy(parameters.dispersion, 0, candidates.dispersion[candidate], 0, clusters);
      for (int cluster = 0; cluster < clusters; cluster++) {
        for (int term = 0; term < terms; term++) {
          int at = cluster * terms + term;
          candidates.coefficients[candidate][at] =
              parameters.coefficients[at] + steps[candidate][cluster] * direction[cluster][term];
        }
      }
    }
    units.evaluate(candidates, from, to);
    for (int candidate = from; candidate < to; candidate++) {
      for (int cluster = 0; cluster < clusters; cluster++) {
        gain[candidate][cluster] =
            candidates.logLikelihood[candidate][cluster]
                - logLikelihood[cluster]
                + newton.logPrior(candidates.coefficients[candidate], cluster)
                - newton.logPrior(parameters.coefficients, cluster);
      }
    }
  }

  private void sliceDispersion(RandomStream random) {
    int lines = logGammas.length;
    for (int line = 0; line < lines; line++) {
      logGammas[line] = logRising.sum(abundances[line], parameters.dispersion[line]);
    }
    dispersionSlice.sample(random, units.candidatesPerRound(), this::dispersionGains);
    for (int cluster = 0; cluster < clusters; cluster++) {
      int chosen = dispersionSlice.chosen(cluster % lines);
      if (chosen >= 0) {
        parameters.dispersion[cluster] = candidates.dispersion[chosen][cluster];
        logLikelihood[cluster] = candidates.logLikelihood[chosen][cluster];
      }
    }
  }

  private void dispersionGains(
      double[][] steps, int from, int to, boolean[] active, double[][] gain) {
    int lines = logGammas.length;
    for (int candidate = from; candidate < to; candidate++) {
      System.arraycopy(
          parameters.coefficients, 0, candidates.coefficients[candidate], 0, clusters * terms);
      for (int cluster = 0; cluster < clusters; cluster++) {
        candidates.active[cluster] = active[cluster % lines];
        candidates.dispersion[candidate][cluster] =
            parameters.dispersion[cluster] * Math.exp(steps[candidate][cluster % lines]);
      }
    }
    units.evaluate(candidates, from, to);
    for (int candidate = from; candidate < to; candidate++) {
      for (int line = 0; line < lines; line++) {
        double dispersion = candidates.dispersion[candidate][line];
        // The step itself is the Jacobian of the log scale.
        gain[candidate][line] =
            active[line] && dispersion < spec.priors().maxDispersion()
                ? steps[candidate][line]
                    + logRising.sum(abundances[line], dispersion)
                    - logGammas[line]
                : Double.NEGATIVE_INFINITY;
      }
      for (int cluster = 0; cluster < clusters; cluster++) {
        gain[candidate][cluster % lines] +=
            candidates.logLikelihood[candidate][cluster] - logLikelihood[cluster];
      }
    }
  }

  /** Returns this side's part of the log posterior after the last update, up to a constant. */
  double logPosterior() {
    double sum = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      sum += logLikelihood[cluster] + newton.logPrior(parameters.coefficients, cluster);
    }
    for (int line = 0; line < abundances.length; line++) {
      sum += logRising.sum(abundances[line], parameters.dispersion[line]);
    }
    return sum;
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(tunedAcceptance);
    ArrayCodec.write(out, dispersionSlice.width);
    for (Cholesky factor : whitening) {
      ArrayCodec.write(out, factor.entries());
    }
  }

  void read(DataInput in) throws IOException {
    tunedAcceptance = in.readDouble();
    ArrayCodec.read(in, dispersionSlice.width);
    for (Cholesky factor : whitening) {
      ArrayCodec.read(in, factor.entries());
    }
  }
}
