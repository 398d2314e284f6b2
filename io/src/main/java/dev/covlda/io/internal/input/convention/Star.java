package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** STAR's ReadsPerGene.out.tab, which counts one sample in three ways. */
final class Star implements Convention {
  private static final List<String> HEADER = List.of("gene", "unstranded", "forward", "reverse");

  @Override
  public @Nullable Roles recognise(Table table) {
    if (table.header().size() != HEADER.size() || !table.header().get(0).equals("N_unmapped")) {
      return null;
    }
    Reading reading = table.source().reading();
    if (reading.settings().countColumn == null) {
      reading.note(
          "Took STAR's unstranded counts. For a stranded library give --count-column forward or --count-column reverse.");
    }
    Roles roles = new Roles("STAR's reads for each gene", Roles.Shape.ONE_SAMPLE).withId(0);
    roles.hasHeader = false;
    roles.header = HEADER;
    roles.count = HEADER.indexOf("unstranded");
    return roles;
  }
}
