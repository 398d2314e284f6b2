package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Darwin Core occurrences, as from GBIF and OBIS: a row for each find of a taxon in an event. */
final class DarwinCore implements Convention {
  private static final List<String> MARKS =
      List.of("eventID", "occurrenceID", "occurrenceStatus", "basisOfRecord", "gbifID");

  @Override
  public @Nullable Roles recognise(Table table) {
    List<String> header = table.header();
    if (!header.contains("scientificName") || MARKS.stream().noneMatch(header::contains)) {
      return null;
    }
    Roles roles =
        new Roles("Darwin Core occurrences", Roles.Shape.LONG).withId(filled(table, "eventID"));
    roles.category = header.indexOf("scientificName");
    roles.count = filled(table, "individualCount");
    // The quantity may as well be grams, cover or reads for each litre.
    int type = filled(table, "organismQuantityType");
    if (roles.count == Roles.NONE
        && type != Roles.NONE
        && table.sample(type).stream()
            .allMatch(cell -> cell.matches("(?i)|individuals?|counts?|(dna ?sequence ?)?reads"))) {
      roles.count = filled(table, "organismQuantity");
    }
    roles.blankIsOne = true;
    return roles;
  }

  private static int filled(Table table, String name) {
    int column = table.header().indexOf(name);
    return column >= 0 && !table.sample(column).stream().allMatch(Cells::isMissing)
        ? column
        : Roles.NONE;
  }
}
