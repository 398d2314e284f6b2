package dev.covlda.io.internal.input;

import dev.covlda.io.InputException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Every column of a covariates file but its ids, in the units' order.
 *
 * @param factors the columns of text that came as factors, by name
 */
public record CovariateTable(
    List<String> unitNames, List<Column> columns, Map<String, DeclaredFactor> factors) {
  /** Checks that each column has one value for each unit. */
  public CovariateTable {
    columns = List.copyOf(columns);
    for (Column column : columns) {
      if (column.size() != unitNames.size()) {
        throw new IllegalArgumentException(
            column.name() + " has " + column.size() + " values, not " + unitNames.size());
      }
    }
  }

  /** Makes a table in which no column came as a factor. */
  public CovariateTable(List<String> unitNames, List<Column> columns) {
    this(unitNames, columns, Map.of());
  }

  /** Returns the number of rows. */
  public int units() {
    return unitNames.size();
  }

  /** Returns the columns' names, in order. */
  public List<String> columnNames() {
    return columns.stream().map(Column::name).toList();
  }

  /** Finds a column by its name, or else the only one whose name differs in case alone. */
  public Optional<Column> find(String name) {
    int index = Names.indexOf(columnNames(), name);
    return index < 0 ? Optional.empty() : Optional.of(columns.get(index));
  }

  /**
   * Returns a column as {@link #find} does.
   *
   * @throws InputException naming the nearest column, if there is none
   */
  public Column column(String name) {
    return columns.get(Names.require(columnNames(), name, "the covariates"));
  }

  /** Returns this table with the column of the same name replaced. The others are shared. */
  public CovariateTable with(Column replacement) {
    String name = column(replacement.name()).name();
    return new CovariateTable(
        unitNames,
        columns.stream().map(c -> c.name().equals(name) ? replacement : c).toList(),
        factors);
  }

  /** Returns the rows of the given units, in that order. */
  public CovariateTable select(int[] units) {
    return new CovariateTable(
        Names.select(unitNames, units),
        columns.stream().map(c -> c.select(units)).toList(),
        factors);
  }
}
