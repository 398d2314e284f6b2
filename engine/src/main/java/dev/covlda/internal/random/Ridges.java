package dev.covlda.internal.random;

import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.layout.TermLayout;
import dev.covlda.internal.math.Cholesky;
import dev.covlda.internal.state.Regression;
import java.util.Arrays;

/**
 * A covariate that is constant within a term's levels trades off against their effects, and neither
 * can move far given the other. Along that ridge no rate changes, so this draws the place on it
 * from the two priors alone.
 */
final class Ridges {
  private final TermLayout term;
  private final Regression regression;
  private final int intercept;
  private final double[][] whitened;
  private final double[] products;

  Ridges(TermLayout term, Regression regression, int intercept) {
    this.term = term;
    this.regression = regression;
    this.intercept = intercept;
    whitened = new double[term.ridges.size()][term.levels];
    products = new double[Cholesky.packedLength(whitened.length)];
  }

  void prepare(TermEffects effects, ArrayMath math) {
    for (int row = 0, at = 0; row < whitened.length; row++) {
      effects.whiten(term.ridges.get(row).byLevel(), whitened[row]);
      for (int column = 0; column <= row; column++) {
        products[at++] = math.dot(whitened[row], whitened[column], term.levels);
      }
    }
  }

  void slide(TermEffects effects, int part, Workspace work) {
    int size = whitened.length;
    int first = part * regression.terms;
    double[] beta = regression.coefficients;
    double precision = 1 / (effects.sd[part] * effects.sd[part]);
    double ofIntercept = intercept < 0 ? 0 : 1 / regression.variances[intercept];
    double interceptPull = intercept < 0 ? 0 : ofIntercept * beta[first + intercept];
    double[] packed = new double[products.length];
    double[] diagonal = new double[size];
    double[] step = new double[size];
    effects.whiten(effects.values[part], work.noise);
    for (int row = 0, at = 0; row < size; row++) {
      TermLayout.Ridge ridge = term.ridges.get(row);
      for (int column = 0; column <= row; column++, at++) {
        packed[at] =
            precision * products[at]
                + ofIntercept * ridge.intercept() * term.ridges.get(column).intercept();
      }
      diagonal[row] = 1 / regression.variances[ridge.term()];
      step[row] =
          precision * work.math.dot(whitened[row], work.noise, term.levels)
              - diagonal[row] * beta[first + ridge.term()]
              - ridge.intercept() * interceptPull;
    }
    Cholesky factor = new Cholesky(size);
    if (!factor.factor(packed, 0, diagonal)) {
      return;
    }
    factor.solveLower(step);
    Arrays.setAll(step, row -> step[row] + work.random.normal());
    factor.solveUpper(step);
    for (int row = 0; row < size; row++) {
      TermLayout.Ridge ridge = term.ridges.get(row);
      beta[first + ridge.term()] += step[row];
      if (intercept >= 0) {
        beta[first + intercept] += step[row] * ridge.intercept();
      }
      work.math.addScaled(-step[row], ridge.byLevel(), effects.values[part], term.levels);
    }
  }
}
