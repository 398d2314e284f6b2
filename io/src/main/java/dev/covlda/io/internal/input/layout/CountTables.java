package dev.covlda.io.internal.input.layout;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.convention.Conventions;
import dev.covlda.io.internal.input.convention.Roles;
import dev.covlda.io.internal.input.counts.Bookkeeping;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.SheetChoice;
import dev.covlda.io.internal.input.table.Table;
import java.util.Objects;

/** Reads a table of counts in whichever layout it has. */
public final class CountTables {
  private CountTables() {}

  /** Reads a text, a workbook or a Parquet file. */
  public static RawCounts read(Source source) {
    InputSettings settings = source.reading().settings();
    boolean shared = source.isAt(settings.covariates) && settings.countColumns.isEmpty();
    String taken = shared ? Objects.requireNonNullElse(settings.covariateSheet, "") : "";
    Table table = Table.open(source, new SheetChoice(settings.sheet, "--sheet", taken, true));
    Roles roles = Conventions.recognise(table);
    TableColumns columns = new TableColumns(table, roles);
    LongLayout layout =
        switch (roles.shape) {
          case UNKNOWN ->
              settings.format == InputSettings.Format.WIDE
                  ? null
                  : LongLayout.detect(table, columns);
          case LONG, ONE_SAMPLE -> LongLayout.of(table, roles, roles.count);
          case CATEGORIES_IN_ROWS ->
              settings.countColumn == null ? null : LongLayout.of(table, roles, roles.count);
          case UNITS_IN_ROWS -> null;
        };
    if (layout == null) {
      RawCounts counts = Bookkeeping.removed(new WideTable(table, columns, roles).read());
      if (roles.shape == Roles.Shape.UNKNOWN) {
        Suspects.note(counts);
      }
      return counts;
    }
    LongTable cells = new LongTable(source);
    cells.add(
        table,
        columns,
        roles,
        layout,
        roles.shape == Roles.Shape.CATEGORIES_IN_ROWS && layout.count() != Roles.NONE
            ? table.header().get(layout.count())
            : SampleFiles.nameOf(source.path()));
    return Bookkeeping.removed(cells.finish());
  }
}
