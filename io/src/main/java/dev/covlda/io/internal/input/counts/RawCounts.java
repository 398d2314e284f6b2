package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.source.Source;
import org.jspecify.annotations.Nullable;

/**
 * Counts as a file lays them out.
 *
 * @param covariates those that came in the same table, with one row for each of its rows
 */
public record RawCounts(
    Source source,
    SparseRows cells,
    Axis rows,
    Axis columns,
    Units units,
    @Nullable RawCovariates covariates) {
  /** Where the format puts the units. */
  public enum Units {
    ALWAYS_ROWS,
    USUALLY_ROWS,
    USUALLY_COLUMNS
  }

  public RawCounts(Source source, SparseRows cells, Axis rows, Axis columns, Units units) {
    this(source, cells, rows, columns, units, null);
  }

  /** Swaps rows and columns. The cells change in place, so this object is spent. */
  public RawCounts transposed() {
    cells.transpose();
    return new RawCounts(source, cells, columns, rows, units, null);
  }

  public RawCounts withAxes(Axis newRows, Axis newColumns) {
    return new RawCounts(source, cells, newRows, newColumns, units, covariates);
  }

  public RawCounts withUnits(Units side) {
    return new RawCounts(source, cells, rows, columns, side, covariates);
  }

  /** Keeps some rows. The cells change in place, so this object is spent. */
  public RawCounts selectRows(int[] kept) {
    cells.selectRows(kept);
    return new RawCounts(
        source,
        cells,
        rows.select(kept),
        columns,
        units,
        covariates == null ? null : covariates.select(kept));
  }

  /** Keeps some columns. The cells change in place, so this object is spent. */
  public RawCounts selectColumns(int[] kept) {
    cells.selectColumns(kept);
    return withAxes(rows, columns.select(kept));
  }
}
