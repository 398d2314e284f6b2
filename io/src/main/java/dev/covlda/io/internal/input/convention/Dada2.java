package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** DADA2's sequence table, and the record of its steps, which counts each read many times. */
final class Dada2 implements Convention {
  @Override
  public @Nullable Roles recognise(Table table) {
    List<String> first = table.header().stream().limit(12).toList();
    List<String> keys = first.stream().map(Cells::key).toList();
    if (keys.contains("input")
        && keys.contains("filtered")
        && (keys.contains("nonchim") || keys.contains("nonchimeric"))) {
      throw table
          .source()
          .error(
              "this is DADA2's record of the reads that passed each step. Give the sequence table, which has a count for each sequence.");
    }
    boolean sequences = first.stream().filter(name -> name.matches(Features.SEQUENCE)).count() > 1;
    return sequences ? new Roles("DADA2's sequence table", Roles.Shape.UNITS_IN_ROWS) : null;
  }
}
