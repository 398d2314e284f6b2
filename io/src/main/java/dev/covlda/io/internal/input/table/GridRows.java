package dev.covlda.io.internal.input.table;

import dev.covlda.io.internal.input.sheet.Grid;
import dev.covlda.io.internal.input.source.Source;
import org.jspecify.annotations.Nullable;

/** The rows of a sheet or of a Parquet file, in the buffer that delimited text uses. */
final class GridRows implements Rows {
  private final Grid grid;
  private final Row row;

  GridRows(Source source, Grid grid) {
    this.grid = grid;
    row = new Row(source);
  }

  @Override
  public @Nullable Row next() {
    Grid.Line line = grid.next();
    if (line == null) {
      return null;
    }
    row.start(line.number());
    line.cells().forEach(row::add);
    return row;
  }
}
