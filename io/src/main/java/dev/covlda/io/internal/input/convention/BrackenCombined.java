package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.table.Table;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The table of Bracken's combine_bracken_outputs.py, with reads and a fraction for each sample. */
final class BrackenCombined implements Convention {
  private static final String READS = "_num";

  @Override
  public @Nullable Roles recognise(Table table) {
    List<String> header = table.header();
    if (header.size() < 4
        || !header.subList(0, 3).equals(List.of("name", "taxonomy_id", "taxonomy_lvl"))
        || !header.get(3).endsWith(READS)) {
      return null;
    }
    Roles roles = new Roles("Bracken's combined table", Roles.Shape.CATEGORIES_IN_ROWS).withId(0);
    IntStream.range(1, header.size())
        .filter(c -> !header.get(c).endsWith(READS))
        .forEach(roles.annotations::add);
    roles.suffix = READS;
    return roles;
  }
}
