package dev.covlda.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Design;
import dev.covlda.PriorScale;
import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.math.Cholesky;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The products with a design that has factors, against those with its matrix written out. */
class DesignRowsTest {
  private static final int UNITS = 203;
  private static final int LEVELS = Terms.LEAST_LEVELS + 2;

  private final Random random = new Random(1);
  private final ArrayMath math = Kernels.best().arrayMath();

  /** A covariate, a factor, its slopes within another factor, and one more covariate. */
  private Design design() {
    double[][] rows = new double[UNITS][2 * LEVELS + 2];
    for (double[] row : rows) {
      row[1 + random.nextInt(LEVELS + 1)] = 1;
      row[1 + LEVELS] = 0;
      row[1 + LEVELS + random.nextInt(LEVELS)] = 3 + random.nextGaussian();
      row[0] = random.nextGaussian();
      row[2 * LEVELS + 1] = random.nextGaussian();
    }
    return Design.withIntercept(
        IntStream.range(0, rows[0].length).mapToObj(term -> "x" + term).toList(), rows);
  }

  @ParameterizedTest
  @EnumSource
  void factorsGiveTheProductsOfTheirColumns(PriorScale scale) {
    Design design = design();
    Scaling scaling = Scaling.of(design, scale);
    Terms terms = Terms.of(design, scaling);
    assertThat(terms.factors())
        .containsExactly(new Terms.Factor(2, LEVELS), new Terms.Factor(2 + LEVELS, LEVELS));
    DesignRows rows = DesignRows.of(design, terms, IntStream.range(0, UNITS).toArray());
    int size = terms.size();
    double[] beta = random.doubles(1 + size).toArray();
    double[] weights = random.doubles(UNITS).toArray();
    double[] product = new double[UNITS];
    double[] transposed = new double[1 + size];
    double[] products = new double[1 + Cholesky.packedLength(size)];
    rows.multiply(beta, 1, weights, 0.5, product, math);
    rows.addTransposed(weights, transposed, 1, math);
    rows.addProducts(weights, products, 1, new double[UNITS], math);
    for (int unit = 0; unit < UNITS; unit++) {
      product[unit] -= weights[unit] + 0.5;
      for (int term = 0; term < size; term++) {
        double value = scaling.value(design, unit, term);
        product[unit] -= value * beta[1 + term];
        transposed[1 + term] -= value * weights[unit];
        for (int other = 0; other <= term; other++) {
          products[1 + Cholesky.index(term, other)] -=
              weights[unit] * value * scaling.value(design, unit, other);
        }
      }
    }
    for (double[] differences : new double[][] {product, transposed, products}) {
      assertThat(differences).containsExactly(new double[differences.length], within(1e-10));
    }
  }
}
