package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.InputSettings.Format;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a long table.
 *
 * @param count {@link #NONE} where each row is one token
 */
record LongLayout(int unit, int category, int count) {
  static final int NONE = -1;

  private static final Pattern CATEGORY =
      Pattern.compile(
          "(category|species|taxon|otu|asv|feature|gene|word|term|token|item|product|aisle|sku|variable)(id|name|code)?");
  private static final Pattern COUNT =
      Pattern.compile("counts?|n|freq|frequency|abundance|quantity|qty|reads|value|number");

  /** Returns the layout, or null if the table is wide. */
  static @Nullable LongLayout detect(Table table, TableColumns columns) {
    InputSettings settings = table.source().reading().settings();
    boolean told =
        settings.format == Format.LONG
            || settings.categoryColumn != null
            || settings.countColumn != null;
    if (!told && !settings.countColumns.isEmpty()) {
      return null;
    }
    List<Integer> free = new ArrayList<>(columns.free());
    if (free.size() > 2
        && table.header().get(free.get(0)).isEmpty()
        && (columns.isRowNumbers(free.get(0)) || free.size() == 4)) {
      free.remove(0);
    }
    int width = free.size();
    int unit = take(table, free, settings.idColumn);
    int category = take(table, free, settings.categoryColumn);
    int count = take(table, free, settings.countColumn);
    category = category == NONE ? takeNamed(table, free, CATEGORY, true, width) : category;
    boolean categoryNamed = category != NONE;
    count = settings.countColumn == null ? takeNamed(table, free, COUNT, false, width) : count;
    boolean countNamed = count != NONE;
    if (unit == NONE && !free.isEmpty()) {
      unit =
          free.stream()
              .filter(c -> Cells.isIdName(table.header().get(c)))
              .findFirst()
              .orElse(free.get(0));
      free.remove(Integer.valueOf(unit));
    }
    if (category == NONE && !free.isEmpty() && width <= 3) {
      category = free.remove(0);
    }
    if (settings.countColumn == null
        && count == NONE
        && width == 3
        && !free.isEmpty()
        && table.holdsNumbers(free.get(0))) {
      count = free.remove(0);
    }
    if (unit == NONE || category == NONE) {
      if (told) {
        throw table
            .source()
            .error(
                "name the columns of this long table with --id-column, --category-column and --count-column.");
      }
      return null;
    }
    LongLayout layout = new LongLayout(unit, category, count);
    if (!told && !layout.isEvident(table, width, categoryNamed, countNamed)) {
      return null;
    }
    if (settings.countColumn == null
        && count == NONE
        && free.stream().anyMatch(table::holdsNumbers)) {
      throw table
          .source()
          .error(
              "this is a long table, but which column holds the counts? Give --count-column NAME, or --count-column none if each row is one token.");
    }
    return layout;
  }

  /** Returns whether the table could hardly be a wide one. */
  private boolean isEvident(Table table, int width, boolean categoryNamed, boolean countNamed) {
    boolean unitsRepeat = !Names.repeated(table.sample(unit)).isEmpty();
    if (!table.holdsWords(category)) {
      return categoryNamed
          && (countNamed
              ? width == 3
                  || (unitsRepeat && width <= 10 && Cells.isIdName(table.header().get(unit)))
              : width == 2 && unitsRepeat);
    }
    // Units that are numbers without an id's name may be a sample's counts, beside the categories'
    // names.
    boolean unitsAreIds = table.holdsWords(unit) || Cells.isIdName(table.header().get(unit));
    if (width > 3) {
      return unitsAreIds && (countNamed || unitsRepeat);
    }
    return count == NONE
        ? (unitsAreIds || unit < category) && (width == 2 || categoryNamed)
        : countNamed || (unitsAreIds && unitsRepeat) || (unit < category && category < count);
  }

  private static int take(Table table, List<Integer> free, @Nullable String name) {
    if (name == null || name.equals(InputSettings.NO_COLUMN)) {
      return NONE;
    }
    int column = table.column(name);
    free.remove(Integer.valueOf(column));
    return column;
  }

  private static int takeNamed(
      Table table, List<Integer> free, Pattern names, boolean category, int width) {
    for (int i = 0; i < free.size() && width <= 100; i++) {
      int column = free.get(i);
      if (names.matcher(Cells.key(table.header().get(column))).matches()
          && (category || !table.holdsWords(column))) {
        return free.remove(i);
      }
    }
    return NONE;
  }
}
