package dev.covlda.io.internal.input;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * One covariate, with a value for each unit.
 *
 * @param numbers the values unless the kind is text; NaN where missing
 * @param texts the values if the kind is text; empty strings where missing
 */
public record Column(String name, Kind kind, double[] numbers, List<String> texts)
    implements Serializable {
  /** What a column holds. Dates are days since 1970-01-01. */
  public enum Kind {
    NUMBER,
    DATE,
    TEXT
  }

  /** Returns a numeric column. */
  public static Column ofNumbers(String name, double[] values) {
    return new Column(name, Kind.NUMBER, values, List.of());
  }

  /** Returns a column of days since 1970-01-01. */
  public static Column ofDates(String name, double[] days) {
    return new Column(name, Kind.DATE, days, List.of());
  }

  /** Returns a text column. */
  public static Column ofTexts(String name, List<String> values) {
    return new Column(name, Kind.TEXT, new double[0], List.copyOf(values));
  }

  /** Returns whether the values are in {@link #numbers}. */
  public boolean isNumeric() {
    return kind != Kind.TEXT;
  }

  /** Returns the number of values. */
  public int size() {
    return isNumeric() ? numbers.length : texts.size();
  }

  /** Returns whether a unit has no value. */
  public boolean isMissing(int unit) {
    return isNumeric() ? Double.isNaN(numbers[unit]) : texts.get(unit).isEmpty();
  }

  /** Returns the values of the given units, in that order. */
  public Column select(int[] units) {
    return isNumeric()
        ? new Column(name, kind, Arrays.stream(units).mapToDouble(u -> numbers[u]).toArray(), texts)
        : ofTexts(name, Names.select(texts, units));
  }
}
