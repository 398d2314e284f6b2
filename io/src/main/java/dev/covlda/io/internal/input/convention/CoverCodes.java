package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Vegetation plots scored on the Braun-Blanquet scale, whose codes are classes of cover. */
final class CoverCodes implements Convention {
  private static final Pattern CODE = Pattern.compile("[+r]|2[abm]");
  private static final Pattern OTHER = Pattern.compile("[0-5.-]?");

  @Override
  public @Nullable Roles recognise(Table table) {
    Set<String> codes = new TreeSet<>();
    for (Row row : table.sample()) {
      for (int column = 1; column < row.size(); column++) {
        String cell = row.text(column);
        if (CODE.matcher(cell).matches()) {
          codes.add(cell);
        } else if (!OTHER.matcher(cell).matches()) {
          return null;
        }
      }
    }
    // One code alone may be a strand, or a category of a long table.
    if (table.header().size() < 3 || codes.size() < 2) {
      return null;
    }
    throw table
        .source()
        .error(
            ("it holds cover values on the Braun-Blanquet scale, such as "
                    + Names.some(List.copyOf(codes), 3))
                + ", which are not counts. Give counts of individuals or hits, or 1 for present and 0 for absent.");
  }
}
