package dev.covlda.text.internal;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.Labels;
import dev.covlda.io.internal.input.covariates.ColumnTyper;
import dev.covlda.io.internal.input.covariates.Ids;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A table with a row for each document. Its other columns are the ids and the covariates. */
record TableDocuments(Source source, List<String> columns) implements Documents {
  @Override
  public Labels read(Consumer<List<String>> action) {
    Table table = Table.open(source, source.reading().settings().sheet, "--sheet");
    table.requireDistinct(table.header().stream().filter(name -> !name.isEmpty()).toList());
    if (columns.isEmpty()) {
      throw source.error(
          "name the column of text with --column. The columns are "
              + Names.some(table.header(), 20)
              + ".");
    }
    List<Integer> textColumns = textColumns(table);
    table.requireRows();
    RawCovariates others =
        new RawCovariates(
            table, table.columns().stream().filter(c -> !textColumns.contains(c)).toList());
    for (Row row = table.next(); row != null; row = table.next()) {
      action.accept(
          textColumns.stream().map(row::text).filter(text -> !Cells.isMissing(text)).toList());
      others.add(row);
    }
    int id =
        others.names().isEmpty()
            ? Ids.NONE
            : Ids.find(others, source.reading().settings().idColumn, "");
    return new Labels(Ids.of(others, id), portable(others.without(id)));
  }

  private List<Integer> textColumns(Table table) {
    try {
      return columns.stream().map(table::column).distinct().toList();
    } catch (InputException absent) {
      if (source.kind() != Source.Kind.TEXT) {
        throw absent;
      }
      throw new InputException(
          absent.getMessage()
              + " If there is no header and each whole line is a document, give --format lines"
              + " in place of --column.",
          absent);
    }
  }

  private static Map<String, List<String>> portable(RawCovariates raw) {
    ColumnTyper typer = new ColumnTyper(raw);
    Map<String, List<String>> columns = new LinkedHashMap<>();
    List<String> names = raw.names();
    for (int column = 0; column < names.size(); column++) {
      if (!names.get(column).isEmpty()) {
        columns.put(names.get(column), typer.withDecimalPoints(column));
      }
    }
    return columns;
  }
}
