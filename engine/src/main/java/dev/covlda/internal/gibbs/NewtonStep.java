package dev.covlda.internal.gibbs;

import dev.covlda.internal.math.Cholesky;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.NegativeBinomial;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Response;
import dev.covlda.internal.state.Stage;
import dev.covlda.internal.state.Units;
import java.util.Arrays;

/**
 * A Metropolis-Hastings move of each cluster's whole coefficient vector, proposed from the normal
 * distribution that one Newton step and its Hessian describe.
 */
final class NewtonStep {
  private static final int MAX_HALVINGS = 12;

  /** A gain in log posterior, beyond one for each term, that a chain near the mode never sees. */
  private static final double FAR_FROM_MODE = 50;

  private final Regression regression;
  private final Units units;
  private final Response response;
  private final int clusters;
  private final int terms;
  private final int width;
  private final double[] precision;
  private final double[] sums;
  private final double[] proposal;
  private final double[] vector;
  private final Fit[] here;
  private final Fit there;
  private final double[] logForward;

  /** The local normal approximation to one cluster's posterior. */
  private final class Fit {
    final Cholesky curvature = new Cholesky(terms);
    final double[] centre = new double[terms];
    double logPosterior;
    boolean usable;

    void set(double[] coefficients, int cluster) {
      int first = cluster * width;
      logPosterior = sums[first] + regression.logPrior(coefficients, cluster);
      usable = curvature.factor(sums, first + 1 + terms, precision);
      if (usable) {
        for (int term = 0; term < terms; term++) {
          centre[term] =
              sums[first + 1 + term] - precision[term] * coefficients[cluster * terms + term];
        }
        curvature.solveLower(centre);
        curvature.solveUpper(centre);
        for (int term = 0; term < terms; term++) {
          centre[term] += coefficients[cluster * terms + term];
        }
      }
    }

    double logDensity(double[] coefficients, int cluster) {
      for (int term = 0; term < terms; term++) {
        vector[term] = coefficients[cluster * terms + term] - centre[term];
      }
      curvature.multiplyUpper(vector);
      double squares = 0;
      for (double value : vector) {
        squares += value * value;
      }
      return curvature.logDeterminant() - squares / 2;
    }
  }

  NewtonStep(Regression regression, Response response, Units units) {
    this.response = response;
    this.regression = regression;
    this.units = units;
    clusters = regression.parts;
    terms = regression.terms;
    width = NegativeBinomial.newtonWidth(terms);
    precision = new double[terms];
    sums = new double[clusters * width];
    proposal = new double[clusters * terms];
    vector = new double[terms];
    here = new Fit[clusters];
    Arrays.setAll(here, cluster -> new Fit());
    there = new Fit();
    logForward = new double[clusters];
  }

  /** Moves, writes each cluster's log-likelihood after the move, and returns how many accepted. */
  int sample(Stage stage, RandomStream random, double[] logLikelihood) {

    double[] current = regression.coefficients;
    approximate(logLikelihood);
    for (int cluster = 0; cluster < clusters; cluster++) {
      Fit fit = here[cluster];
      if (fit.usable) {
        for (int term = 0; term < terms; term++) {
          vector[term] = random.normal();
        }
        fit.curvature.solveUpper(vector);
        for (int term = 0; term < terms; term++) {
          proposal[cluster * terms + term] = fit.centre[term] + vector[term];
        }
        logForward[cluster] = fit.logDensity(proposal, cluster);
      }
    }
    sumAt(proposal);
    int accepted = 0;
    for (int cluster = 0; cluster < clusters; cluster++) {
      there.set(proposal, cluster);
      if (here[cluster].usable && there.usable) {
        double gain = there.logPosterior - here[cluster].logPosterior;
        // On a large table the mode can outrun the chain in warm-up, and the exact test would then
        // refuse every step towards it.
        boolean catchingUp = stage.tunes() && gain > FAR_FROM_MODE + terms;
        double logRatio = gain + there.logDensity(current, cluster) - logForward[cluster];
        if (logRatio > -random.unitExponential() || catchingUp) {
          accept(current, cluster, logLikelihood);
          accepted++;
        }
      }
    }
    return accepted;
  }

  /** Takes one damped Newton step uphill: far from the mode the proposal is never accepted. */
  void climb(double[] logLikelihood) {
    double[] current = regression.coefficients;
    approximate(logLikelihood);
    boolean[] done = new boolean[clusters];
    int left = clusters;
    for (int halvings = 0; halvings < MAX_HALVINGS && left > 0; halvings++) {
      for (int at = 0; at < proposal.length; at++) {
        Fit fit = here[at / terms];
        if (fit.usable && !done[at / terms]) {
          proposal[at] = current[at] + Math.scalb(fit.centre[at % terms] - current[at], -halvings);
        }
      }
      sumAt(proposal);
      for (int cluster = 0; cluster < clusters; cluster++) {
        double gain =
            sums[cluster * width]
                + regression.logPrior(proposal, cluster)
                - here[cluster].logPosterior;
        if (!done[cluster] && gain > -1e-3) {
          accept(current, cluster, logLikelihood);
          done[cluster] = true;
          left--;
        }
      }
    }
  }

  /** Takes the curvature at the present coefficients, and writes their log-likelihood. */
  void approximate(double[] logLikelihood) {
    System.arraycopy(regression.coefficients, 0, proposal, 0, proposal.length);
    Arrays.setAll(precision, term -> 1 / regression.variances[term]);
    sumAt(regression.coefficients);
    for (int cluster = 0; cluster < clusters; cluster++) {
      here[cluster].set(regression.coefficients, cluster);
      logLikelihood[cluster] = sums[cluster * width];
    }
  }

  private void sumAt(double[] coefficients) {
    units.sum(response, new NewtonSums(terms, coefficients, regression.dispersion), sums);
  }

  private void accept(double[] current, int cluster, double[] logLikelihood) {
    System.arraycopy(proposal, cluster * terms, current, cluster * terms, terms);
    logLikelihood[cluster] = sums[cluster * width];
  }

  /** Moves a running mean towards the curvature at which the last move began, if it had any. */
  void learnCurvature(int cluster, double weight, Cholesky mean) {
    if (here[cluster].usable) {
      mean.blend(here[cluster].curvature, weight);
    }
  }
}
