package dev.covlda.io.internal.input.layout;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.convention.Roles;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Leaves out the rows that flags or a convention name, in one table or several, and says which. */
final class RowFilter {
  private final Source source;
  private final InputSettings settings;
  private final Map<String, Tally> tallies = new LinkedHashMap<>();
  private final Set<String> matched = new HashSet<>();
  private final List<Roles.Skip> skips = new ArrayList<>();
  private Consumer<Row> check = row -> {};
  private int nameColumn;
  private boolean anyKept;

  private static final class Tally {
    private final Set<String> examples = new LinkedHashSet<>();
    private long rows;
  }

  RowFilter(Source source) {
    this.source = source;
    settings = source.reading().settings();
    source.reading().heed("--keep-rows");
  }

  /**
   * Turns to a table.
   *
   * @param ids the columns that name a row; none if the rows have no names
   */
  void start(Table table, TableColumns columns, Roles roles, List<Integer> ids) {
    skips.clear();
    nameColumn = ids.isEmpty() ? 0 : ids.get(0);
    settings.keptRows.forEach(
        (name, value) -> {
          int column = table.column(name);
          columns.take(column);
          add(
              row -> !row.text(column).equals(value),
              "whose " + Names.quote(name) + " is not " + Names.quote(value));
        });
    if (!settings.droppedRows.isEmpty()) {
      add(row -> ids.stream().anyMatch(id -> isDropped(row.text(id))), "as --drop-rows asks");
    }
    if (settings.skipBlankIds) {
      add(row -> ids.stream().anyMatch(id -> row.isBlank(id) || row.is(id, "NA")), "without an id");
    }
    skips.addAll(roles.skips);
    check = roles.check;
  }

  void add(Predicate<Row> test, String why) {
    skips.add(new Roles.Skip(test, why));
  }

  private boolean isDropped(String id) {
    List<String> patterns =
        settings.droppedRows.stream().filter(pattern -> Names.matches(id, pattern)).toList();
    matched.addAll(patterns);
    return !patterns.isEmpty();
  }

  /** Returns the table's next row that is not left out, or null. */
  @Nullable Row next(Table table) {
    Row row = table.next();
    while (row != null && !skips.isEmpty() && isSkipped(row)) {
      row = table.next();
    }
    if (row != null) {
      anyKept = true;
      check.accept(row);
    }
    return row;
  }

  private boolean isSkipped(Row row) {
    for (Roles.Skip skip : skips) {
      if (skip.test().test(row)) {
        Tally tally = tallies.computeIfAbsent(skip.why(), why -> new Tally());
        tally.rows++;
        if (tally.examples.size() < 3 && !row.isBlank(nameColumn)) {
          tally.examples.add(row.text(nameColumn));
        }
        return true;
      }
    }
    return false;
  }

  void finish() {
    for (String pattern : settings.droppedRows) {
      if (!matched.contains(pattern)) {
        throw source.error("no row is named " + Names.quote(pattern) + ", as --drop-rows has it.");
      }
    }
    List<String> reasons = new ArrayList<>();
    tallies.forEach(
        (why, tally) ->
            reasons.add(
                Names.amount(tally.rows, "row")
                    + " "
                    + why
                    + (tally.examples.isEmpty()
                        ? ""
                        : ", such as " + Names.some(List.copyOf(tally.examples)))));
    if (!anyKept && !reasons.isEmpty()) {
      throw source.error("no row is left without the " + String.join(" and the ", reasons) + ".");
    }
    reasons.forEach(reason -> source.note("left out " + reason + "."));
  }
}
