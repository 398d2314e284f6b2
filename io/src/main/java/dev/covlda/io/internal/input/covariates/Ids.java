package dev.covlda.io.internal.input.covariates;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.InputSettings.DateOrder;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Dates;
import dev.covlda.io.internal.input.table.Numbers;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds and checks the id column of a table that is read for its own sake. */
public final class Ids {
  /** The column of a table without ids. */
  public static final int NONE = -1;

  /** Names that mean ids even where values repeat. A column "site" may well be a covariate. */
  private static final Set<String> CERTAIN = Set.of("id", "sampleid", "unit", "docid");

  private Ids() {}

  /**
   * Returns the column that the user named, or that is plainly ids; else {@link #NONE}.
   *
   * @param title the name of the counts' id column; or empty
   */
  public static int find(RawCovariates table, @Nullable String chosen, String title) {
    List<String> names = table.names();
    if (chosen != null) {
      return chosen.equals(InputSettings.NO_COLUMN)
          ? NONE
          : Names.require(names, chosen, table.table().source().toString());
    }
    int sameName = title.isEmpty() ? NONE : Names.indexOf(names, title);
    if (sameName != NONE) {
      return sameName;
    }
    boolean numbered = names.get(0).isEmpty() && Axis.areRowNumbers(table.cells(0));
    int first = numbered && names.size() > 1 ? 1 : 0;
    for (int column = first; column < names.size(); column++) {
      String name = names.get(column);
      boolean certain =
          CERTAIN.contains(Cells.key(name)) && (column == first || name.equalsIgnoreCase("id"));
      if (certain || name.isEmpty() || (Cells.isIdName(name) && couldBeIds(table.cells(column)))) {
        return column;
      }
    }
    List<String> cells = table.cells(first);
    boolean words =
        cells.size() > 2 && couldBeIds(cells) && cells.stream().anyMatch(Numbers::isZeroPadded);
    words |= cells.size() > 2 && cells.stream().allMatch(Ids::isLabel) && couldBeIds(cells);
    return words ? first : numbered ? 0 : NONE;
  }

  private static boolean isLabel(String cell) {
    return Cells.isWord(cell)
        && Double.isNaN(Dates.parse(cell, DateOrder.DMY))
        && Double.isNaN(Dates.parse(cell, DateOrder.MDY));
  }

  /** Returns whether no value repeats, and they are not measurements. */
  public static boolean couldBeIds(List<String> cells) {
    return Names.repeated(cells).isEmpty()
        && !cells.stream().allMatch(cell -> cell.contains(".") && Numbers.isNumber(cell));
  }

  /** Returns the ids, or the numbers from 1 for {@link #NONE}. Refuses blank and repeated ones. */
  public static List<String> of(RawCovariates table, int column) {
    if (column == NONE) {
      return Names.numbered(1, table.rows());
    }
    List<String> ids = table.cells(column);
    if (ids.contains("")) {
      throw table.error(
          ids.indexOf(""), column, "the id is missing. Fill it in, or remove the row.");
    }
    requireDistinct(table, column);
    return ids;
  }

  public static void requireDistinct(RawCovariates table, int column) {
    List<String> ids = table.cells(column);
    List<String> repeated = Names.repeated(ids).stream().filter(id -> !id.isEmpty()).toList();
    if (!repeated.isEmpty()) {
      String first = repeated.get(0);
      throw table.error(
          ids.lastIndexOf(first),
          column,
          "duplicate id "
              + Names.some(repeated)
              + ", first on line "
              + table.line(ids.indexOf(first))
              + ". Keep one row for each id.");
    }
  }
}
