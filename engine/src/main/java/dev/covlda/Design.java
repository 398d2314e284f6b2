package dev.covlda;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;

/** An immutable design matrix: one row for each unit, one named column for each term. */
public final class Design {
  /** The name of the column of ones. */
  public static final String INTERCEPT = "(Intercept)";

  private final List<String> terms;
  private final double[][] columns;
  private final double[] offset;
  private final List<RandomTerm> randomTerms;

  private Design(
      List<String> terms, double[][] columns, double[] offset, List<RandomTerm> randomTerms) {
    this.randomTerms = List.copyOf(randomTerms);
    this.terms = List.copyOf(terms);
    this.columns = columns;
    this.offset = offset;
  }

  /** Returns the design of a model without covariates. */
  public static Design interceptOnly(int units) {
    return withIntercept(List.of(), new double[units][0]);
  }

  /**
   * Copies covariate rows, one for each unit, and puts an intercept before them.
   *
   * @throws IllegalArgumentException if a row's length is not the number of names, a value is not
   *     finite, or a name is repeated
   */
  public static Design withIntercept(List<String> names, double[][] rows) {
    List<String> terms = new ArrayList<>(names);
    terms.add(0, INTERCEPT);
    double[][] columns = new double[terms.size()][rows.length];
    Arrays.fill(columns[0], 1);
    for (int unit = 0; unit < rows.length; unit++) {
      if (rows[unit].length != names.size()) {
        throw new IllegalArgumentException(
            "unit " + unit + " has " + rows[unit].length + " values, not " + names.size());
      }
      for (int column = 0; column < names.size(); column++) {
        columns[column + 1][unit] = rows[unit][column];
      }
    }
    return ofColumns(terms, columns);
  }

  /**
   * Copies the columns as given, adding none. Name a column of ones {@link #INTERCEPT}.
   *
   * @throws IllegalArgumentException if there is no column, lengths differ, a value is not finite,
   *     a name is repeated, or the intercept is not all ones
   */
  public static Design ofColumns(List<String> terms, double[][] columns) {
    if (terms.isEmpty() || terms.size() != columns.length) {
      throw new IllegalArgumentException("a design needs one or more columns, each with a name");
    }
    if (new HashSet<>(terms).size() != terms.size()) {
      throw new IllegalArgumentException("term names must differ: " + terms);
    }
    int units = columns[0].length;
    double[][] copy = new double[columns.length][];
    for (int term = 0; term < columns.length; term++) {
      copy[term] = Columns.checkedCopy(terms.get(term), columns[term], units);
      if (terms.get(term).equals(INTERCEPT) && Arrays.stream(copy[term]).anyMatch(x -> x != 1)) {
        throw new IllegalArgumentException(INTERCEPT + " must be 1 for every unit");
      }
    }
    return new Design(terms, copy, new double[units], List.of());
  }

  /**
   * Returns this design with a known term, such as log effort, added to each log abundance.
   *
   * @throws IllegalArgumentException unless there is one finite value for each unit
   */
  public Design withOffset(double[] offset) {
    return new Design(
        terms, columns, Columns.checkedCopy("the offset", offset, units()), randomTerms);
  }

  /**
   * Returns this design with one more random term.
   *
   * @throws IllegalArgumentException if the term has other units, or its name is taken
   */
  public Design with(RandomTerm term) {
    if (term.units() != units()) {
      throw new IllegalArgumentException(
          term.name() + " has " + term.units() + " units, not " + units());
    }
    if (randomTerms.stream().anyMatch(other -> other.name().equals(term.name()))) {
      throw new IllegalArgumentException("the design already has " + term.name());
    }
    List<RandomTerm> all = new ArrayList<>(randomTerms);
    all.add(term);
    return new Design(terms, columns, offset, all);
  }

  /** Returns the random terms, in order. */
  public List<RandomTerm> randomTerms() {
    return randomTerms;
  }

  /** Returns the number of rows. */
  public int units() {
    return offset.length;
  }

  /** Returns the columns' names, in order. */
  public List<String> terms() {
    return terms;
  }

  /** Returns one entry of the matrix. */
  public double value(int unit, int term) {
    return columns[term][unit];
  }

  /** Returns a unit's offset, which is 0 unless one was given. */
  public double offset(int unit) {
    return offset[unit];
  }
}
