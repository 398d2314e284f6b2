package dev.covlda.internal.gibbs;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.layout.Terms;
import dev.covlda.internal.math.Cholesky;
import dev.covlda.internal.math.NewtonLine;
import dev.covlda.internal.math.RandomStream;
import dev.covlda.internal.state.NegativeBinomial;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.Response;
import dev.covlda.internal.state.UnitSum;
import dev.covlda.internal.state.Units;
import java.util.Arrays;

/**
 * Moves each level of each factor by a Metropolis-Hastings step of its own. The intercept makes up
 * for the centring, so a level changes only its own units, and one sum over the units judges all.
 */
final class FactorStep {
  private static final int SUMS = NegativeBinomial.SUMS_PER_LEVEL;

  private final Terms terms;
  private final Regression regression;
  private final Response response;
  private final Units units;
  private final ArrayMath math = Kernels.SCALAR.arrayMath();
  private final int intercept;
  private final double[] proposal;
  private final double[] noise;
  private final double[] roots;
  private final double[] here;
  private final double[] there;

  private record LevelSums(int factor, int width, double[] coefficients, double[] dispersion)
      implements UnitSum {
    @Override
    public void add(NegativeBinomial rows, int part, double[] sums) {
      rows.addLevelSums(factor, coefficients, part, dispersion[part], sums);
    }
  }

  FactorStep(Terms terms, Regression regression, Response response, Units units) {
    this.terms = terms;
    this.regression = regression;
    this.response = response;
    this.units = units;
    intercept = terms.scaling().intercept();
    proposal = new double[regression.coefficients.length];
    noise = new double[proposal.length];
    roots = new double[proposal.length];
    here = new double[SUMS * proposal.length];
    there = new double[here.length];
  }

  /** Moves, writes each part's log-likelihood after the move, and returns the share accepted. */
  double sample(RandomStream random, double[] logLikelihood) {
    double accepted = 0;
    for (int index = 0; index < terms.factors().size(); index++) {
      Terms.Factor factor = terms.factors().get(index);
      int width = SUMS * factor.levels();
      System.arraycopy(regression.coefficients, 0, proposal, 0, proposal.length);
      LevelSums sums = new LevelSums(index, width, proposal, regression.dispersion);
      units.sum(response, sums, here);
      for (int part = 0; part < regression.parts; part++) {
        propose(factor, part, random);
      }
      units.sum(response, sums, there);
      for (int part = 0; part < regression.parts; part++) {
        accepted += judge(factor, part, random, logLikelihood);
      }
    }
    return accepted / regression.parts / (terms.size() - terms.plain().length);
  }

  private void propose(Terms.Factor factor, int part, RandomStream random) {
    int first = part * regression.terms;
    for (int level = 0; level < factor.levels(); level++) {
      int term = factor.first() + level;
      int at = first + term;
      int sum = SUMS * (part * factor.levels() + level);
      double precision = 1 / regression.variances[term];
      roots[at] = Math.sqrt(here[sum + 2] + precision);
      noise[at] = random.normal();
      double drift = NewtonLine.drift(here[sum + 1] - precision * proposal[at], roots[at]);
      move(proposal, first, term, (drift + noise[at]) / roots[at]);
    }
  }

  private void move(double[] coefficients, int first, int term, double step) {
    coefficients[first + term] += step;
    if (intercept >= 0) {
      coefficients[first + intercept] += terms.centres()[term] * step;
    }
  }

  /** Levels are judged in turn, since they share the intercept's prior. */
  private int judge(Terms.Factor factor, int part, RandomStream random, double[] logLikelihood) {
    double[] current = regression.coefficients;
    int first = part * regression.terms;
    int accepted = 0;
    logLikelihood[part] = 0;
    for (int level = 0; level < factor.levels(); level++) {
      int term = factor.first() + level;
      int at = first + term;
      int sum = SUMS * (part * factor.levels() + level);
      double precision = 1 / regression.variances[term];
      double step = proposal[at] - current[at];
      double root = Math.sqrt(there[sum + 2] + precision);
      double back = step * root + NewtonLine.drift(there[sum + 1] - precision * proposal[at], root);
      double logRatio =
          there[sum]
              - here[sum]
              + priorGain(first, term, step)
              + (intercept < 0 ? 0 : priorGain(first, intercept, terms.centres()[term] * step))
              + (noise[at] * noise[at] - back * back) / 2
              + Math.log(root / roots[at]);
      boolean accept = logRatio > -random.unitExponential();
      if (accept) {
        move(current, first, term, step);
        accepted++;
      }
      logLikelihood[part] += accept ? there[sum] : here[sum];
    }
    return accepted;
  }

  private double priorGain(int first, int term, double step) {
    return -step * (regression.coefficients[first + term] + step / 2) / regression.variances[term];
  }

  /**
   * Returns a direction for each plain term, one standard deviation long under a curvature. Each
   * carries the levels along, so that it is uncorrelated with their steps and with the others.
   */
  double[][] plainDirections(Cholesky curvature) {
    double[][] directions = new double[terms.plain().length][terms.size()];
    for (int index = 0; index < directions.length; index++) {
      double[] own = directions[index];
      int plain = terms.plain()[index];
      Arrays.setAll(own, term -> plain == intercept ? -terms.centres()[term] : 0);
      own[plain] = 1;
      curvature.solveLower(own);
      for (int other = 0; other < index; other++) {
        double[] earlier = directions[other];
        double overlap = math.dot(own, earlier, own.length);
        Arrays.setAll(own, term -> own[term] - overlap * earlier[term]);
      }
      double length = Math.sqrt(math.dot(own, own, own.length));
      Arrays.setAll(own, term -> own[term] / length);
    }
    Arrays.stream(directions).forEach(curvature::solveUpper);
    return directions;
  }
}
