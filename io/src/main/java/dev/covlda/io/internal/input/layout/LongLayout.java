package dev.covlda.io.internal.input.layout;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.InputSettings.Format;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.convention.Roles;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a long table.
 *
 * @param unit {@link #NONE} where the whole file is one unit
 * @param count {@link #NONE} where each row is one token
 */
record LongLayout(int unit, int category, int count) {
  static final int NONE = Roles.NONE;

  private static final Pattern CATEGORY =
      Pattern.compile(
          "(category|species|taxon|otu|asv|feature|gene|word|term|token|item|product|aisle|sku|stockcode|variable)(id|name|code)?");
  private static final Pattern COUNT =
      Pattern.compile("counts?|n|freq|frequency|abundance|quantity|qty|reads|value|number");

  private static final Pattern NO_COUNT =
      Pattern.compile(
          "year|yr|month|week|day|date|time|hour|lat(itude)?|lon(g|gitude)?|depth|elevation|age|weight|length|price|visit|rep(licate)?");

  /** Rows of a unit that agree this often on a number other than 1 show it to be the unit's own. */
  private static final int FEWEST_AGREEMENTS = 6;

  /** Returns the layout that a convention gives, as the flags amend it. */
  static LongLayout of(Table table, Roles roles, int count) {
    InputSettings settings = table.source().reading().settings();
    int id = chosen(table, settings.idColumn, roles.id);
    int counted = chosen(table, settings.countColumn, count);
    if (id == NONE) {
      throw table
          .source()
          .error(
              "read as "
                  + roles.tool
                  + ", but which column names the "
                  + (roles.shape == Roles.Shape.LONG
                      ? "units, such as places or visits"
                      : "categories")
                  + "? Give --id-column NAME.");
    }
    return roles.shape == Roles.Shape.LONG
        ? new LongLayout(id, chosen(table, settings.categoryColumn, roles.category), counted)
        : new LongLayout(NONE, id, counted);
  }

  private static int chosen(Table table, @Nullable String name, int otherwise) {
    return name == null ? otherwise : take(table, new ArrayList<>(), name);
  }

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
    settings.keptRows.keySet().forEach(name -> take(table, free, name));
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
    if (settings.countColumn == null) {
      layout.requireSureCount(table, free, countNamed);
    }
    if (settings.categoryColumn == null) {
      layout.requireSureCategory(table, free);
    }
    return layout;
  }

  private void requireSureCount(Table table, List<Integer> others, boolean named) {
    List<String> header = table.header();
    List<String> candidates = new ArrayList<>();
    if (count != NONE) {
      candidates.add(header.get(count));
    }
    others.stream()
        .filter(
            c ->
                table.holdsNumbers(c)
                    && (count == NONE
                        || (COUNT.matcher(Cells.key(header.get(c))).matches()
                            && table.sample().stream().allMatch(row -> row.digits(c) >= 0))))
        .forEach(c -> candidates.add(header.get(c)));
    if (count == NONE
        ? !candidates.isEmpty()
        : candidates.size() > 1 || (!named && describesUnits(table))) {
      throw table
          .source()
          .error(
              ("this is a long table, but which column holds the counts, if any? It has numbers in "
                      + Names.some(candidates))
                  + ". Give --count-column NAME, or --count-column none if each row is one token.");
    }
  }

  /** Returns whether the numbers taken for counts look like years, ids or a unit's covariate. */
  private boolean describesUnits(Table table) {
    String name = table.header().get(count);
    if (NO_COUNT.matcher(Cells.key(name)).matches()
        || Cells.isIdName(name)
        || table.sample(count).stream().allMatch(LongLayout::isYear)) {
      return true;
    }
    Map<String, String> byUnit = new HashMap<>();
    int agreements = 0;
    for (Row row : table.sample()) {
      String before = byUnit.putIfAbsent(row.text(unit), row.text(count));
      if (before != null && !before.equals(row.text(count))) {
        return false;
      }
      agreements += before != null && row.digits(count) > 1 ? 1 : 0;
    }
    return agreements >= FEWEST_AGREEMENTS;
  }

  static boolean isYear(String cell) {
    return cell.matches("(19|20)\\d\\d");
  }

  /** Refuses a second column that is named like categories, and groups the rows in another way. */
  private void requireSureCategory(Table table, List<Integer> others) {
    String name = table.header().get(category);
    for (int other : others) {
      Matcher own = CATEGORY.matcher(Cells.key(name));
      Matcher rival = CATEGORY.matcher(Cells.key(table.header().get(other)));
      if (own.matches() && rival.matches() && !own.group(1).equals(rival.group(1))) {
        long pairs =
            table.sample().stream()
                .map(row -> row.text(category) + "\t" + row.text(other))
                .distinct()
                .count();
        if (pairs
            > Math.min(
                Set.copyOf(table.sample(category)).size(),
                Set.copyOf(table.sample(other)).size())) {
          throw table
              .source()
              .error(
                  ("this is a long table, but its categories may be in "
                          + Names.quote(name)
                          + " or in ")
                      + (Names.quote(table.header().get(other))
                          + ". Name one with --category-column."));
        }
      }
    }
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
      return unitsAreIds ? countNamed || unitsRepeat : categoryNamed && countNamed && unitsRepeat;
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
