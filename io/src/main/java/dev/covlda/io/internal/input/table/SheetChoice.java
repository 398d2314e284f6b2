package dev.covlda.io.internal.input.table;

import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.sheet.Grid;
import dev.covlda.io.internal.input.sheet.Sheet;
import dev.covlda.io.internal.input.source.Source;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which sheet of a workbook to read.
 *
 * @param name the user's choice, or null
 * @param flag the flag that chooses
 * @param taken the sheet that holds the other table of the same workbook; or empty
 * @param firstWillDo whether to take the first of several other tables, as against asking
 */
public record SheetChoice(@Nullable String name, String flag, String taken, boolean firstWillDo) {
  Grid open(Source source) {
    Sheet sheet = choose(source, Sheet.allOf(source));
    source.recordSheet(sheet.name());
    return sheet.rows().get();
  }

  private Sheet choose(Source source, List<Sheet> sheets) {
    List<String> names = sheets.stream().map(Sheet::name).toList();
    if (sheets.isEmpty()) {
      throw source.error("the workbook has no sheet of cells.");
    } else if (name != null) {
      int index = Names.indexOf(names, name);
      if (index < 0) {
        throw source.error(
            "there is no sheet "
                + Names.quote(name)
                + ". The sheets are "
                + Names.some(names, 20)
                + ".");
      }
      return sheets.get(index);
    } else if (sheets.size() == 1) {
      return sheets.get(0);
    }
    List<Sheet> tables =
        sheets.stream()
            .filter(
                sheet ->
                    sheet.visible() && !sheet.name().equalsIgnoreCase(taken) && holdsTable(sheet))
            .limit(firstWillDo ? 1 : sheets.size())
            .toList();
    if (tables.size() > 1) {
      throw source.error(
          ("the sheet "
                  + Names.quote(taken)
                  + " holds the counts, and the covariates may be in any of ")
              + (Names.some(tables.stream().map(Sheet::name).toList(), 20)
                  + ". Choose it with "
                  + flag
                  + "."));
    } else if (tables.isEmpty()) {
      if (Names.indexOf(names, taken) >= 0) {
        return sheets.get(Names.indexOf(names, taken));
      }
      throw source.error(
          "no visible sheet holds a table. Choose one of "
              + Names.some(names, 20)
              + " with "
              + flag
              + ".");
    }
    source.note(
        "read the sheet "
            + Names.quote(tables.get(0).name())
            + " of "
            + Names.some(names)
            + ". "
            + flag
            + " chooses another.");
    return tables.get(0);
  }

  /** Passes over empty sheets, and covers with a line or two of text. */
  private static boolean holdsTable(Sheet sheet) {
    Grid rows = sheet.rows().get();
    int wide = 0;
    for (Grid.Line line = rows.next(); line != null; line = rows.next()) {
      if (line.cells().stream().filter(cell -> !cell.isEmpty()).count() > 1 && ++wide == 2) {
        return true;
      }
    }
    return false;
  }
}
