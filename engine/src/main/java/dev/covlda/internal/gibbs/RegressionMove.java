package dev.covlda.internal.gibbs;

import dev.covlda.internal.math.Cholesky;
import dev.covlda.internal.math.Histogram;
import dev.covlda.internal.math.LockstepSlice;
import dev.covlda.internal.math.LogRising;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.ExtendedVariables;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.state.ChainState;
import dev.covlda.internal.state.Draw;
import dev.covlda.internal.state.Move;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Response;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.Units;
import dev.covlda.internal.store.ArrayCodec;
import dev.covlda.internal.store.Section;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Updates beta and N given the abundances, with g integrated out: a Newton proposal, slices along
 * whitened directions, which cannot freeze as that proposal can, and a slice on log N. In a design
 * with large factors, a {@link FactorStep} takes the place of the Newton proposal.
 */
public final class RegressionMove implements Move {
  /** In standard deviations, since directions are whitened. */
  private static final double SLICE_WIDTH = 6;

  private static final int MAX_SLICES = 8;

  /**
   * A rare cluster's curvature swings from one iteration to the next. A step size tuned on the
   * swings would not suit the one that warm-up happened to end on.
   */
  private static final double CURVATURE_WEIGHT = 0.02;

  /** With factors the whole curvature is dear, so warm-up takes it once in so many iterations. */
  private static final int CURVATURE_GAP = 10;

  private static final double[][][] NO_DIRECTIONS = {};

  private final ChainState state;
  private final Response response;
  private final @Nullable SlopePrior slopePrior;
  private final int clusters;
  private final int terms;
  private final Units units;
  private final Regression regression;
  private final LogRising logRising;
  private final NewtonStep newton;
  private final @Nullable FactorStep factors;
  private final Candidates candidates;
  private final LockstepSlice coefficientSlice;
  private final LockstepSlice dispersionSlice;

  /** Each cluster's mean curvature late in warm-up. */
  public final Cholesky[] whitening;

  private final double[][] direction;
  private final double[] logLikelihood;
  private final double[] logGammas;
  private Histogram[] abundances = new Histogram[0];

  /** With factors, what follows from the whitening, as [cluster][plain term][term]. */
  private double[][][] plainDirections = NO_DIRECTIONS;

  /** The Newton proposal's recent acceptance rate in warm-up. */
  private double tunedAcceptance = 1;

  public RegressionMove(ChainState state, Response response) {
    this.response = response;
    this.state = state;
    units = state.units;
    regression = state.parameters.of(response);
    clusters = regression.parts;
    logRising = new LogRising(state.spec.kernels().arrayMath());
    terms = regression.terms;
    newton = new NewtonStep(regression, response, units);
    factors =
        units
            .here()
            .map(local -> local.shard.terms)
            .filter(all -> !all.factors().isEmpty())
            .map(all -> new FactorStep(all, regression, response, units))
            .orElse(null);
    candidates = new Candidates(regression);
    coefficientSlice = new LockstepSlice(clusters, SLICE_WIDTH);
    dispersionSlice = new LockstepSlice(regression.dispersions, 1);
    whitening = new Cholesky[clusters];
    Arrays.setAll(whitening, cluster -> new Cholesky(terms));
    direction = new double[clusters][terms];
    logLikelihood = new double[clusters];
    logGammas = new double[regression.dispersions];
    slopePrior = SlopePrior.ifLearnt(state, response, candidates);
  }

  @Override
  public boolean fitsUnits() {
    return true;
  }

  @Override
  public void step(long key, Stage stage) {
    RandomStream random = state.random;
    abundances = state.tally().histograms(response);
    double acceptance = 0;
    if (stage == Stage.SETTLE) {
      newton.climb(logLikelihood);
      learnCurvature(1);
    } else {
      acceptance =
          factors == null ? moveTogether(stage, random) : moveInBlocks(factors, stage, random);
      sliceDispersion(random);
      if (slopePrior != null) {
        slopePrior.update(stage, logLikelihood);
      }
    }
    if (stage == Stage.ADAPT) {
      tunedAcceptance += 0.05 * (acceptance - tunedAcceptance);
      dispersionSlice.tune();
    }
    if (response == Response.CLUSTERS) {
      state.newtonAcceptance = acceptance;
    }
  }

  private double moveTogether(Stage stage, RandomStream random) {
    double acceptance = newton.sample(stage, random, logLikelihood) / (double) clusters;
    if (stage.tunes()) {
      learnCurvature(CURVATURE_WEIGHT);
    }
    // Wide designs and rare clusters are far from normal, and then slices do most of the work.
    int slices = tunedAcceptance > 0.3 ? 1 : Math.min(terms, MAX_SLICES);
    for (int slice = 0; slice < slices; slice++) {
      int axis = random.nextInt(terms);
      for (int cluster = 0; cluster < clusters; cluster++) {
        Arrays.fill(direction[cluster], 0);
        direction[cluster][axis] = 1;
        whitening[cluster].solveUpper(direction[cluster]);
      }
      sliceCoefficients(random);
    }
    return acceptance;
  }

  private double moveInBlocks(FactorStep levels, Stage stage, RandomStream random) {
    if (stage.tunes() && random.nextInt(CURVATURE_GAP) == 0) {
      newton.approximate(logLikelihood);
      learnCurvature(CURVATURE_GAP * CURVATURE_WEIGHT);
    }
    if (plainDirections.length == 0) {
      plainDirections =
          Arrays.stream(whitening).map(levels::plainDirections).toArray(double[][][]::new);
    }
    double acceptance = levels.sample(random, logLikelihood);
    int plain = plainDirections[0].length;
    int start = random.nextInt(Math.max(1, plain));
    for (int slice = 0; slice < Math.min(plain, MAX_SLICES); slice++) {
      for (int cluster = 0; cluster < clusters; cluster++) {
        System.arraycopy(
            plainDirections[cluster][(start + slice) % plain], 0, direction[cluster], 0, terms);
      }
      sliceCoefficients(random);
    }
    return acceptance;
  }

  private void learnCurvature(double weight) {
    for (int cluster = 0; cluster < clusters; cluster++) {
      newton.learnCurvature(cluster, weight, whitening[cluster]);
    }
    plainDirections = NO_DIRECTIONS;
  }

  private void sliceCoefficients(RandomStream random) {
    coefficientSlice.sample(random, units.candidatesPerRound(), this::coefficientGains);
    for (int cluster = 0; cluster < clusters; cluster++) {
      int chosen = coefficientSlice.chosen(cluster);
      if (chosen >= 0) {
        System.arraycopy(
            candidates.coefficients[chosen],
            cluster * terms,
            regression.coefficients,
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
      System.arraycopy(regression.dispersion, 0, candidates.dispersion[candidate], 0, clusters);
      for (int cluster = 0; cluster < clusters; cluster++) {
        for (int term = 0; term < terms; term++) {
          int at = cluster * terms + term;
          candidates.coefficients[candidate][at] =
              regression.coefficients[at] + steps[candidate][cluster] * direction[cluster][term];
        }
      }
    }
    candidates.evaluate(units, response, from, to);
    for (int candidate = from; candidate < to; candidate++) {
      for (int cluster = 0; cluster < clusters; cluster++) {
        gain[candidate][cluster] =
            candidates.logLikelihood[candidate][cluster]
                - logLikelihood[cluster]
                + regression.logPrior(candidates.coefficients[candidate], cluster)
                - regression.logPrior(regression.coefficients, cluster);
      }
    }
  }

  private void sliceDispersion(RandomStream random) {
    int lines = logGammas.length;
    for (int line = 0; line < lines; line++) {
      logGammas[line] = gammaTerms(line, regression.dispersion[line]);
    }
    dispersionSlice.sample(random, units.candidatesPerRound(), this::dispersionGains);
    for (int cluster = 0; cluster < clusters; cluster++) {
      int chosen = dispersionSlice.chosen(cluster % lines);
      if (chosen >= 0) {
        regression.dispersion[cluster] = candidates.dispersion[chosen][cluster];
        logLikelihood[cluster] = candidates.logLikelihood[chosen][cluster];
      }
    }
  }

  /** Returns the terms of the log density that a dispersion has and the coefficients lack. */
  private double gammaTerms(int line, double dispersion) {
    double sum = logRising.sum(abundances[line], dispersion);
    return response == Response.TOTAL
        ? sum + state.tally().logDensityOfMultipliers(dispersion)
        : sum;
  }

  private void dispersionGains(
      double[][] steps, int from, int to, boolean[] active, double[][] gain) {
    int lines = logGammas.length;
    for (int candidate = from; candidate < to; candidate++) {
      System.arraycopy(
          regression.coefficients, 0, candidates.coefficients[candidate], 0, clusters * terms);
      for (int cluster = 0; cluster < clusters; cluster++) {
        candidates.active[cluster] = active[cluster % lines];
        candidates.dispersion[candidate][cluster] =
            regression.dispersion[cluster] * Math.exp(steps[candidate][cluster % lines]);
      }
    }
    candidates.evaluate(units, response, from, to);
    for (int candidate = from; candidate < to; candidate++) {
      for (int line = 0; line < lines; line++) {
        double dispersion = candidates.dispersion[candidate][line];
        // The step itself is the Jacobian of the log scale.
        gain[candidate][line] =
            active[line] && dispersion < regression.maxDispersion
                ? steps[candidate][line] + gammaTerms(line, dispersion) - logGammas[line]
                : Double.NEGATIVE_INFINITY;
      }
      for (int cluster = 0; cluster < clusters; cluster++) {
        gain[candidate][cluster % lines] +=
            candidates.logLikelihood[candidate][cluster] - logLikelihood[cluster];
      }
    }
  }

  @Override
  public List<DrawVariable> variables() {
    return slopePrior == null
        ? List.of()
        : List.of(
            DrawVariable.small(
                response.name(ExtendedVariables.SLOPE_SD), DrawVariable.Kind.PARAMETER));
  }

  @Override
  public void record(Draw draw) {
    draw.set(
        response.name(PaperVariables.BETA), state.scaling.toUserUnits(regression.coefficients));
    draw.set(
        response.name(PaperVariables.DISPERSION),
        Arrays.copyOf(regression.dispersion, regression.dispersions));
    if (slopePrior != null) {
      draw.set(response.name(ExtendedVariables.SLOPE_SD), slopePrior.sd());
    }
  }

  @Override
  public double logDensity() {
    double sum = slopePrior == null ? 0 : slopePrior.logDensity();
    for (int cluster = 0; cluster < clusters; cluster++) {
      sum += logLikelihood[cluster] + regression.logPrior(regression.coefficients, cluster);
    }
    for (int line = 0; line < abundances.length; line++) {
      sum += gammaTerms(line, regression.dispersion[line]);
    }
    return sum;
  }

  @Override
  public List<Section> sections() {
    Section own = Section.of(response.name("regression"), this::write, this::read);
    return slopePrior == null ? List.of(own) : List.of(own, slopePrior.section());
  }

  private void write(DataOutput out) throws IOException {
    out.writeDouble(tunedAcceptance);
    ArrayCodec.write(out, dispersionSlice.width);
    for (Cholesky factor : whitening) {
      ArrayCodec.write(out, factor.entries());
    }
  }

  private void read(DataInput in) throws IOException {
    plainDirections = NO_DIRECTIONS;
    tunedAcceptance = in.readDouble();
    ArrayCodec.read(in, dispersionSlice.width);
    for (Cholesky factor : whitening) {
      ArrayCodec.read(in, factor.entries());
    }
  }
}
