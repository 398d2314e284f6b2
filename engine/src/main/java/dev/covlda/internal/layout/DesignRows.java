package dev.covlda.internal.layout;

import dev.covlda.Design;
import dev.covlda.internal.kernel.ArrayMath;
import dev.covlda.internal.math.Cholesky;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Some rows of the design X on the sampler's scale, and the products with them. A factor is held as
 * each row's term and its value before centring, so it costs about as much as one column.
 *
 * @param firstUnit the unit of the first row
 * @param columns by plain term, then by row
 * @param levelTerms by factor, then by row
 * @param levelValues likewise
 */
public record DesignRows(
    Terms terms,
    int firstUnit,
    double[][] columns,
    int[][] levelTerms,
    double[][] levelValues,
    double[] offset)
    implements Serializable {
  private static DesignRows blank(Terms terms, int firstUnit, int rows) {
    int factors = terms.factors().size();
    return new DesignRows(
        terms,
        firstUnit,
        new double[terms.plain().length][rows],
        new int[factors][rows],
        new double[factors][rows],
        new double[rows]);
  }

  static DesignRows of(Design design, Terms terms, int[] units) {
    DesignRows rows = blank(terms, units[0], units.length);
    Scaling scaling = terms.scaling();
    for (int row = 0; row < units.length; row++) {
      rows.offset[row] = scaling.offset(design, units[row]);
      for (int column = 0; column < rows.columns.length; column++) {
        rows.columns[column][row] = scaling.value(design, units[row], terms.plain()[column]);
      }
      for (int factor = 0; factor < rows.levelTerms.length; factor++) {
        int term = Terms.termOf(terms.factors().get(factor), design, units[row]);
        rows.levelTerms[factor][row] = term;
        rows.levelValues[factor][row] = design.value(units[row], term) / scaling.scales()[term];
      }
    }
    return rows;
  }

  /** Returns the rows of neighbouring blocks as one run. */
  public static DesignRows joining(List<Block> blocks) {
    DesignRows first = blocks.get(0).rows;
    DesignRows all =
        blank(first.terms, first.firstUnit, blocks.stream().mapToInt(block -> block.units).sum());
    for (Block block : blocks) {
      int at = block.firstUnit - first.firstUnit;
      DesignRows part = block.rows;
      System.arraycopy(part.offset, 0, all.offset, at, block.units);
      for (int column = 0; column < all.columns.length; column++) {
        System.arraycopy(part.columns[column], 0, all.columns[column], at, block.units);
      }
      for (int factor = 0; factor < all.levelTerms.length; factor++) {
        System.arraycopy(part.levelTerms[factor], 0, all.levelTerms[factor], at, block.units);
        System.arraycopy(part.levelValues[factor], 0, all.levelValues[factor], at, block.units);
      }
    }
    return all;
  }

  public int size() {
    return offset.length;
  }

  /** Writes {@code base + shift + X beta}, for coefficients that begin at {@code first}. */
  public void multiply(
      double[] coefficients, int first, double[] base, double shift, double[] out, ArrayMath math) {
    int intercept = terms.scaling().intercept();
    double common = shift + (intercept < 0 ? 0 : coefficients[first + intercept]);
    double[] centres = terms.centres();
    for (int term = 0; levelTerms.length > 0 && term < centres.length; term++) {
      common -= centres[term] * coefficients[first + term];
    }
    int size = size();
    for (int row = 0; row < size; row++) {
      out[row] = base[row] + common;
    }
    int[] plain = terms.plain();
    for (int column = 0; column < plain.length; column++) {
      if (plain[column] != intercept) {
        math.addScaled(coefficients[first + plain[column]], columns[column], out, size);
      }
    }
    for (int factor = 0; factor < levelTerms.length; factor++) {
      int[] term = levelTerms[factor];
      double[] value = levelValues[factor];
      for (int row = 0; row < size; row++) {
        out[row] += value[row] * coefficients[first + term[row]];
      }
    }
  }

  /** Adds X transposed times a vector to the sums that begin at {@code first}. */
  public void addTransposed(double[] vector, double[] sums, int first, ArrayMath math) {
    addUncentred(vector, sums, first, math);
    if (levelTerms.length > 0) {
      double total = total(vector);
      for (int term = 0; term < terms.size(); term++) {
        sums[first + term] -= terms.centres()[term] * total;
      }
    }
  }

  private void addUncentred(double[] vector, double[] sums, int first, ArrayMath math) {
    for (int column = 0; column < columns.length; column++) {
      sums[first + terms.plain()[column]] += math.dot(vector, columns[column], size());
    }
    for (int factor = 0; factor < levelTerms.length; factor++) {
      for (int row = 0; row < size(); row++) {
        sums[first + levelTerms[factor][row]] += vector[row] * levelValues[factor][row];
      }
    }
  }

  private double total(double[] vector) {
    return Arrays.stream(vector, 0, size()).sum();
  }

  /** Adds the packed lower triangle of X transposed times the weighted X, from {@code first} on. */
  public void addProducts(
      double[] weights, double[] sums, int first, double[] scratch, ArrayMath math) {
    int size = size();
    int[] plain = terms.plain();
    for (int column = 0; column < plain.length; column++) {
      double[] own = columns[column];
      for (int row = 0; row < size; row++) {
        scratch[row] = weights[row] * own[row];
      }
      for (int other = 0; other <= column; other++) {
        sums[first + Cholesky.index(plain[column], plain[other])] +=
            math.dot(scratch, columns[other], size);
      }
      for (int factor = 0; factor < levelTerms.length; factor++) {
        for (int row = 0; row < size; row++) {
          sums[first + entry(plain[column], levelTerms[factor][row])] +=
              scratch[row] * levelValues[factor][row];
        }
      }
    }
    if (levelTerms.length > 0) {
      addProductsOfFactors(weights, sums, first);
      centre(weights, sums, first, math);
    }
  }

  private static int entry(int term, int other) {
    return Cholesky.index(Math.max(term, other), Math.min(term, other));
  }

  private void addProductsOfFactors(double[] weights, double[] sums, int first) {
    for (int factor = 0; factor < levelTerms.length; factor++) {
      for (int other = 0; other <= factor; other++) {
        for (int row = 0; row < size(); row++) {
          sums[first + Cholesky.index(levelTerms[factor][row], levelTerms[other][row])] +=
              weights[row] * levelValues[factor][row] * levelValues[other][row];
        }
      }
    }
  }

  /** Turns the products of the uncentred columns, just added, into those of the centred. */
  private void centre(double[] weights, double[] sums, int first, ArrayMath math) {
    double[] centres = terms.centres();
    double[] columnSums = new double[centres.length];
    addUncentred(weights, columnSums, 0, math);
    double total = total(weights);
    for (int term = 0, at = first; term < centres.length; term++) {
      double centred = columnSums[term] - centres[term] * total;
      for (int other = 0; other <= term; other++) {
        sums[at++] -= centres[term] * columnSums[other] + centred * centres[other];
      }
    }
  }
}
