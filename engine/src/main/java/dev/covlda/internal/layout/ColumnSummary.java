package dev.covlda.internal.layout;

import dev.covlda.Design;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What {@link Scaling} needs of a column. The summaries of a table's parts add up to the whole's.
 *
 * @param squares the sum of squared deviations from the mean
 * @param binary whether every value is the least or the most
 */
public record ColumnSummary(
    long size, double mean, double squares, double least, double most, boolean binary)
    implements Serializable {

  /** Summarises each term of a design, and then its offset. */
  public static List<ColumnSummary> of(Design design) {
    int terms = design.terms().size();
    double[] column = new double[design.units()];
    return IntStream.rangeClosed(0, terms)
        .mapToObj(
            term -> {
              Arrays.setAll(
                  column, unit -> term < terms ? design.value(unit, term) : design.offset(unit));
              return of(column);
            })
        .toList();
  }

  static ColumnSummary of(double[] column) {
    double mean = Arrays.stream(column).average().orElseThrow();
    double least = Arrays.stream(column).min().orElseThrow();
    double most = Arrays.stream(column).max().orElseThrow();
    return new ColumnSummary(
        column.length,
        mean,
        Arrays.stream(column).map(value -> (value - mean) * (value - mean)).sum(),
        least,
        most,
        Arrays.stream(column).allMatch(value -> value == least || value == most));
  }

  /** Returns the summary of both parts (Chan, Golub and LeVeque 1979). */
  public ColumnSummary plus(ColumnSummary other) {
    long both = size + other.size;
    double gap = other.mean - mean;
    double low = Math.min(least, other.least);
    double high = Math.max(most, other.most);
    return new ColumnSummary(
        both,
        mean + gap * other.size / both,
        squares + other.squares + gap * gap * size / both * other.size,
        low,
        high,
        binary
            && other.binary
            && DoubleStream.of(least, most, other.least, other.most)
                .allMatch(value -> value == low || value == high));
  }

  /**
   * A binary column is divided by the gap between its values, so its units do not matter either.
   */
  double spread() {
    if (least == most) {
      return least == 0 ? 1 : Math.abs(least);
    }
    return binary ? most - least : Math.sqrt(squares / (size - 1));
  }
}
