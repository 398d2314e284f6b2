package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Numbers;
import dev.covlda.io.internal.input.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A row for each clade, as in k__Bacteria|p__Firmicutes: MetaPhlAn's merged table, and Kraken's in
 * the same style. The higher ranks are left out later, as they are in every format.
 */
final class Clades implements Convention {
  private static final Pattern CLADE = Pattern.compile("[a-z]__?[^|]+(\\|[a-z]_.*)?");
  private static final Set<String> ANNOTATIONS =
      Set.of("ncbitaxid", "cladetaxid", "taxid", "additionalspecies");

  /** Percentages are written with five decimals, and may add up to a little more. */
  private static final double MOST_PERCENT = 100.01;

  @Override
  public @Nullable Roles recognise(Table table) {
    List<String> ids = table.sample(0);
    if (2 * ids.stream().filter(id -> id.contains("|") && CLADE.matcher(id).matches()).count()
            < ids.size()
        || !Names.repeated(ids).isEmpty()) {
      return null;
    }
    Roles roles = new Roles("a table of clades", Roles.Shape.CATEGORIES_IN_ROWS).withId(0);
    roles.hasHeader = !CLADE.matcher(table.header().get(0)).matches();
    List<Double> values = new ArrayList<>();
    for (int column = 1; column < table.header().size(); column++) {
      if (ANNOTATIONS.contains(Cells.key(table.header().get(column)))) {
        roles.annotations.add(column);
      } else if (table.holdsWords(column)) {
        return null;
      } else {
        table
            .sample(column)
            .forEach(cell -> values.add(Numbers.parse(cell, InputSettings.Decimal.POINT)));
      }
    }
    if (values.stream().anyMatch(value -> value % 1 > 0)
        && values.stream().noneMatch(value -> value > MOST_PERCENT)) {
      throw table
          .source()
          .error(
              "these are relative abundances, which are not counts. MetaPhlAn writes reads when it is run with -t rel_ab_w_read_stats: put those profiles in a folder, and name the folder.");
    }
    return roles;
  }
}
