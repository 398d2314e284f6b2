package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** mothur's shared file, which may hold a table for each distance, and its count table. */
final class Mothur implements Convention {
  private static final int LABEL = 0;
  private static final int GROUP = 1;
  private static final int OTUS = 2;
  private static final int FIRST_OTU = 3;
  private static final List<String> COUNT_TABLE = List.of("representativesequence", "total");

  @Override
  public @Nullable Roles recognise(Table table) {
    List<String> keys = table.header().stream().limit(3).map(Cells::key).toList();
    if (keys.equals(COUNT_TABLE)) {
      // With no groups, the totals are the one sample's counts.
      Roles roles = new Roles("mothur's count table", Roles.Shape.ONE_SAMPLE).withId(0);
      roles.count = 1;
      roles.hasHeader = true;
      return roles;
    } else if (keys.size() == 3 && keys.subList(0, 2).equals(COUNT_TABLE)) {
      Roles roles = new Roles("mothur's count table", Roles.Shape.CATEGORIES_IN_ROWS).withId(0);
      roles.annotations.add(1);
      return roles;
    } else if (keys.size() < 3
        || !String.join(" ", keys).matches("label group num(otus|asvs|phylos)")) {
      return null;
    }
    Roles roles = new Roles("mothur's shared file", Roles.Shape.UNITS_IN_ROWS).withId(GROUP);
    roles.annotations.addAll(List.of(LABEL, OTUS));
    String chosen =
        table.source().reading().settings().keptRows.entrySet().stream()
            .filter(kept -> kept.getKey().equalsIgnoreCase(table.header().get(LABEL)))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(null);
    String label = chosen == null ? table.sample().get(0).text(LABEL) : chosen;
    // The header is as wide as the table with the most OTUs.
    table.allowShortRows();
    table.sample().stream()
        .filter(row -> row.is(LABEL, label))
        .findFirst()
        .ifPresent(
            row ->
                IntStream.range(FIRST_OTU + Math.max(0, row.digits(OTUS)), table.header().size())
                    .filter(row::isBlank)
                    .forEach(roles.annotations::add));
    roles.check = row -> check(table, row, label);
    return roles;
  }

  private static void check(Table table, Row row, String label) {
    if (!row.text(LABEL).equals(label)) {
      String column = table.header().get(LABEL);
      List<String> labels =
          Stream.concat(table.sample(LABEL).stream(), Stream.of(row.text(LABEL)))
              .filter(other -> !other.equals(column))
              .distinct()
              .toList();
      throw table.error(
          row,
          LABEL,
          ("the file holds a table for each of " + Names.some(labels, 20) + ". Choose one, as in ")
              + ("--keep-rows "
                  + Names.asFlagValue(List.of(column + "=" + labels.get(labels.size() - 1)))
                  + "."));
    } else if (row.size() < Math.min(table.header().size(), FIRST_OTU + row.digits(OTUS))) {
      throw table.error(row, OTUS, "the row has fewer counts than this. Is the file cut short?");
    }
  }
}
