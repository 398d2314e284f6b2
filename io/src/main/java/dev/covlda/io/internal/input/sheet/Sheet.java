package dev.covlda.io.internal.input.sheet;

import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.source.Zip;
import java.util.List;
import java.util.function.Supplier;

/**
 * One sheet of a workbook.
 *
 * @param rows opens the rows from their start
 */
public record Sheet(String name, boolean visible, Supplier<Grid> rows) {
  /** Returns the sheets of an xlsx, ods or xls workbook. */
  public static List<Sheet> allOf(Source source) {
    Zip zip = source.zip();
    Damage damage = new Damage(source, "workbook", "Save it again, as xlsx or CSV.");
    List<Sheet> sheets =
        damage.guard(
            () -> {
              if (zip == null) {
                return Xls.sheets(source);
              }
              return zip.isOds() ? new Ods(source, zip).sheets() : new Xlsx(source, zip).sheets();
            });
    return sheets.stream()
        .map(
            sheet ->
                new Sheet(
                    sheet.name, sheet.visible, () -> damage.guardRows(damage.guard(sheet.rows))))
        .toList();
  }
}
