package dev.covlda.internal.gibbs;

import dev.covlda.internal.state.NegativeBinomial;
import dev.covlda.internal.state.Regression;
import dev.covlda.internal.state.UnitSum;
import java.util.Arrays;

/** The regression's log-likelihood (without its gamma functions), gradient and curvature. */
public record NewtonSums(int terms, double[] coefficients, double[] dispersion) implements UnitSum {
  /** Returns the sums at a copy of a regression's present values. */
  public static NewtonSums at(Regression regression) {
    return new NewtonSums(
        regression.terms, regression.coefficients.clone(), regression.dispersion.clone());
  }

  /** Returns whether another sum asks for the same numbers. */
  public boolean sameAs(UnitSum other) {
    return other instanceof NewtonSums sums
        && Arrays.equals(coefficients, sums.coefficients)
        && Arrays.equals(dispersion, sums.dispersion);
  }

  @Override
  public int width() {
    return NegativeBinomial.newtonWidth(terms);
  }

  @Override
  public void add(NegativeBinomial rows, int part, double[] sums) {
    rows.addNewtonSums(coefficients, part, dispersion[part], sums);
  }
}
