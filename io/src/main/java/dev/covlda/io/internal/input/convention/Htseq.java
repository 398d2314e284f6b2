package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Rows;
import dev.covlda.io.internal.input.table.Table;
import dev.covlda.io.internal.input.table.WordRows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** htseq-count's table, which has no header as a rule, and is known only by its last rows. */
final class Htseq implements Convention {
  @Override
  public @Nullable Roles recognise(Table table) {
    List<String> first = table.header();
    String corner = first.get(0);
    boolean headerless =
        first.get(first.size() - 1).matches("\\d+")
            && !corner.isEmpty()
            && !corner.startsWith("#")
            && !Cells.isIdName(corner)
            && !Features.isIdName(corner);
    // The search reads the whole file, so it is kept to the tables that would be in doubt.
    if (!table.isTabbed()
        || !(headerless || first.size() == 2)
        || !table.holdsWords(0)
        || !table.holdsNumbers(first.size() - 1)
        || !Names.repeated(table.sample(0)).isEmpty()
        || !hasSummary(table.source())) {
      return null;
    }
    List<Integer> counts = table.columns().stream().filter(table::holdsNumbers).toList();
    Roles roles =
        new Roles(
                "HTSeq's counts",
                counts.size() == 1 ? Roles.Shape.ONE_SAMPLE : Roles.Shape.CATEGORIES_IN_ROWS)
            .withId(0);
    roles.hasHeader = !headerless;
    roles.count = counts.size() == 1 ? counts.get(0) : Roles.NONE;
    table.columns().stream()
        .filter(c -> c > 0 && !counts.contains(c))
        .forEach(roles.annotations::add);
    return roles;
  }

  private static boolean hasSummary(Source source) {
    Rows lines = new WordRows(source);
    for (Row line = lines.next(); line != null; line = lines.next()) {
      if (line.is(0, "__no_feature") || line.is(0, "no_feature")) {
        return true;
      }
    }
    return false;
  }
}
