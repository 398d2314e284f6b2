package dev.covlda.io.internal.input.layout;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.convention.Features;
import dev.covlda.io.internal.input.convention.Roles;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Numbers;
import dev.covlda.io.internal.input.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the column that names the rows of a wide table, or asks. */
final class WideIds {
  private static final int NONE = Roles.NONE;

  private final Table table;
  private final TableColumns columns;
  private final List<String> header;

  WideIds(Table table, TableColumns columns) {
    this.table = table;
    this.columns = columns;
    header = table.header();
  }

  /** Returns the column, or {@link Roles#NONE}. */
  int find() {
    InputSettings settings = table.source().reading().settings();
    List<Integer> free = new ArrayList<>(columns.free());
    if (!settings.countColumns.isEmpty()) {
      free.removeAll(columns.named(settings.countColumns));
    }
    boolean numbered = !free.isEmpty() && columns.isRowNumbers(free.get(0));
    if (settings.idColumn != null) {
      if (numbered) {
        columns.take(free.get(0));
      }
      return settings.idColumn.equals(InputSettings.NO_COLUMN)
          ? NONE
          : table.column(settings.idColumn);
    }
    if (numbered && free.size() > 1 && isId(free.get(1))) {
      columns.take(free.remove(0));
    }
    if (free.isEmpty()) {
      return NONE;
    }
    int first = free.get(0);
    if (!settings.countColumns.isEmpty()) {
      return free.stream()
          .filter(c -> isId(c) && Names.repeated(table.sample(c)).isEmpty())
          .findFirst()
          .orElse(NONE);
    }
    if (isId(first)) {
      return first;
    }
    int last = free.get(free.size() - 1);
    for (int column : free) {
      boolean named =
          Cells.isIdName(header.get(column)) && !Cells.key(header.get(column)).equals("order");
      if ((named || column == last)
          && !Features.isTaxonomy(table, column)
          && (table.holdsWords(column)
              || (header.get(column).equalsIgnoreCase("id")
                  && Names.repeated(table.sample(column)).isEmpty()))) {
        return column;
      }
    }
    requireCounts(first, free);
    if (free.size() == 3 && settings.format == null) {
      requireWide(first, free.get(1));
    }
    table
        .source()
        .note("there is no id column, so rows are numbered from 1. --id-column names one.");
    return NONE;
  }

  private boolean isId(int column) {
    String name = header.get(column);
    return name.isEmpty()
        || Cells.isIdName(name)
        || name.startsWith("#")
        || Features.isTaxonNumber(name)
        || table.holdsWords(column)
        || table.sample(column).stream().anyMatch(Numbers::isZeroPadded);
  }

  /** Refuses a first column of numbers that never repeat, where counts would. */
  private void requireCounts(int first, List<Integer> free) {
    List<String> values = table.sample(first);
    boolean alone =
        values.size() >= 8
            && Names.repeated(values).isEmpty()
            && free.stream()
                .skip(1)
                .limit(3)
                .anyMatch(c -> !Names.repeated(table.sample(c)).isEmpty());
    if (alone
        || (values.size() >= 4 && TableColumns.ascend(values))
        || (values.size() > 1 && Axis.areRowNumbers(values))) {
      String name = Names.quote(header.get(first));
      throw table
          .source()
          .error(
              "the first column, "
                  + name
                  + ", may hold ids or counts. Give --id-column "
                  + name
                  + " or --id-column none.");
    }
  }

  /** Refuses three columns of numbers in which no pair recurs, as in a long table of indices. */
  private void requireWide(int first, int second) {
    List<String> rows = table.sample(first);
    List<String> others = table.sample(second);
    List<String> pairs =
        IntStream.range(0, rows.size()).mapToObj(i -> rows.get(i) + " " + others.get(i)).toList();
    boolean sorted =
        TableColumns.ascend(rows.stream().distinct().toList())
            || TableColumns.ascend(others.stream().distinct().toList());
    if (sorted && pairs.size() >= 6 && Names.repeated(pairs).isEmpty()) {
      throw table
          .source()
          .error(
              "its three columns may be three categories, or unit, category and count. Give --format wide or --format long.");
    }
  }
}
