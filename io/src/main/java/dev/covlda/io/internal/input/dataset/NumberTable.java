package dev.covlda.io.internal.input.dataset;

import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.covariates.ColumnTyper;
import dev.covlda.io.internal.input.covariates.Ids;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.table.Table;
import java.util.List;

/**
 * A table of real numbers, such as a composition.
 *
 * @param rowNames the ids, or the numbers from 1 if there are none
 * @param values by row, then column
 */
public record NumberTable(List<String> rowNames, List<String> columnNames, double[][] values) {
  static NumberTable read(Table table) {
    RawCovariates all = RawCovariates.read(table);
    int first = table.columns().get(0);
    boolean named =
        table.holdsWords(first)
            || table.header().get(first).matches("(?i)category|word|term|species");
    int idColumn = named ? 0 : Ids.find(all, null, "");
    if (idColumn > 0
        && !all.names().get(0).isEmpty()
        && !table.holdsWords(table.columns().get(idColumn))) {
      // A column of numbers under a word such as "order" is not ids.
      idColumn = Ids.NONE;
    }
    List<String> rowNames = Ids.of(all, idColumn);
    RawCovariates raw =
        idColumn == 1 && all.names().get(0).isEmpty()
            ? all.without(1).without(0)
            : all.without(idColumn);
    List<String> names = raw.names();
    ColumnTyper typer = new ColumnTyper(raw);
    double[][] values = new double[raw.rows()][names.size()];
    for (int column = 0; column < names.size(); column++) {
      Column numbers = typer.convert(column, names.get(column), Column.Kind.NUMBER).checked();
      for (int row = 0; row < values.length; row++) {
        if (numbers.isMissing(row)) {
          throw raw.error(row, column, "the number is missing. Fill it in.");
        }
        values[row][column] = numbers.numbers()[row];
      }
    }
    return new NumberTable(rowNames, names, values);
  }
}
