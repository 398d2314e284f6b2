package dev.covlda.internal.math;

/**
 * A precision matrix held as its lower triangular factor L, packed by rows. It works in place,
 * because every iteration factors two small matrices for each cluster.
 */
public final class Cholesky {
  private final int size;
  private final double[] lower;

  /** Starts as the identity. */
  public Cholesky(int size) {
    this.size = size;
    lower = new double[packedLength(size)];
    for (int row = 0; row < size; row++) {
      lower[index(row, row)] = 1;
    }
  }

  public static int packedLength(int size) {
    return size * (size + 1) / 2;
  }

  /** Returns the place of an entry in a packed lower triangle. */
  public static int index(int row, int column) {
    return packedLength(row) + column;
  }

  /**
   * Factors a packed matrix plus a diagonal.
   *
   * @return false, leaving this unusable, unless the sum is positive definite
   */
  public boolean factor(double[] packed, int from, double[] diagonal) {
    for (int row = 0; row < size; row++) {
      int rowStart = packedLength(row);
      for (int column = 0; column <= row; column++) {
        int columnStart = packedLength(column);
        double sum = packed[from + rowStart + column];
        for (int inner = 0; inner < column; inner++) {
          sum -= lower[rowStart + inner] * lower[columnStart + inner];
        }
        if (column < row) {
          lower[rowStart + column] = sum / lower[columnStart + column];
        } else if (sum + diagonal[row] > 0 && Double.isFinite(sum)) {
          lower[rowStart + row] = Math.sqrt(sum + diagonal[row]);
        } else {
          return false;
        }
      }
    }
    return true;
  }

  /** Moves L part of the way to another's. The result is again a factor. */
  public void blend(Cholesky other, double weight) {
    for (int at = 0; at < lower.length; at++) {
      lower[at] = (1 - weight) * lower[at] + weight * other.lower[at];
    }
  }

  /** Replaces a vector by L inverse times it. */
  public void solveLower(double[] vector) {
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < row; column++) {
        vector[row] -= lower[index(row, column)] * vector[column];
      }
      vector[row] /= lower[index(row, row)];
    }
  }

  /** Replaces a vector by L transposed inverse times it, which colours white noise. */
  public void solveUpper(double[] vector) {
    for (int row = size - 1; row >= 0; row--) {
      vector[row] /= lower[index(row, row)];
      for (int column = 0; column < row; column++) {
        vector[column] -= lower[index(row, column)] * vector[row];
      }
    }
  }

  /** Replaces a vector by L transposed times it, which whitens it. */
  public void multiplyUpper(double[] vector) {
    for (int column = 0; column < size; column++) {
      double sum = 0;
      for (int row = column; row < size; row++) {
        sum += lower[index(row, column)] * vector[row];
      }
      vector[column] = sum;
    }
  }

  /** Returns the log determinant of L. */
  public double logDeterminant() {
    double sum = 0;
    for (int row = 0; row < size; row++) {
      sum += Math.log(lower[index(row, row)]);
    }
    return sum;
  }

  /** Returns the live entries, for copying and saving. */
  public double[] entries() {
    return lower;
  }
}
