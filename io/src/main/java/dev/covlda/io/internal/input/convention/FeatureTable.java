package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Table;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Genes or sequences in rows, with what is known of each before or after the counts: the tables of
 * featureCounts, of salmon once merged, and of DADA2 once turned.
 */
final class FeatureTable implements Convention {
  private static final List<String> FEATURE_COUNTS =
      List.of("Geneid", "Chr", "Start", "End", "Strand", "Length");

  @Override
  public @Nullable Roles recognise(Table table) {
    List<String> header = table.header();
    List<String> ids = table.sample(0);
    boolean featureCounts = Collections.indexOfSubList(header, FEATURE_COUNTS) == 0;
    boolean knownIds = Features.areIds(ids) && !Features.areIds(header.subList(0, 1));
    boolean told = !table.source().reading().settings().countColumns.isEmpty();
    if (!featureCounts
        && (told
            || !(knownIds || Features.isIdName(header.get(0)))
            || !Names.repeated(ids).isEmpty())) {
      return null;
    }
    Roles roles =
        new Roles(
                featureCounts ? "featureCounts' table" : "a table of features",
                Roles.Shape.CATEGORIES_IN_ROWS)
            .withId(0);
    int from = 1;
    int to = header.size();
    while (from < to
        && (Features.isAnnotation(table, from) || (featureCounts && !table.holdsNumbers(from)))) {
      roles.annotations.add(from++);
    }
    while (from < to && Features.isAnnotation(table, to - 1)) {
      roles.annotations.add(--to);
    }
    // A long table has a column of samples beside its features.
    boolean counts =
        from < to
            && IntStream.range(from, to)
                .noneMatch(c -> table.holdsWords(c) || Cells.isIdName(header.get(c)));
    boolean telling =
        !roles.annotations.isEmpty()
            || (knownIds && (header.size() > 3 || !Features.isIdName(header.get(0))));
    return featureCounts || (counts && telling) ? roles : null;
  }
}
