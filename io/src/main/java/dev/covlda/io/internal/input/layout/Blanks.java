package dev.covlda.io.internal.input.layout;

import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Row;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The blank cells of a wide table. Scattered among counts, they are zeros. A whole row or column of
 * them, in a table that is otherwise filled in, was not surveyed.
 */
final class Blanks {
  private final int[] counted;
  private final int[] perColumn;
  private final BitSet blankRows = new BitSet();
  private final BitSet missingRows = new BitSet();
  private int filledRows;

  Blanks(int[] counted) {
    this.counted = counted;
    perColumn = new int[counted.length];
  }

  /** Returns whether a row has no count at all, and records it. */
  boolean isUnfilled(Row row, int place) {
    boolean blank = true;
    for (int column : counted) {
      if (counted.length == 1 || row.digits(column) >= 0 || !Cells.isMissing(row.text(column))) {
        filledRows++;
        return false;
      }
      blank &= row.isBlank(column);
    }
    (blank ? blankRows : missingRows).set(place);
    return true;
  }

  /** Records a blank cell in a row that has counts. */
  void add(int place) {
    perColumn[place]++;
  }

  private boolean areScattered() {
    return IntStream.of(perColumn).anyMatch(blanks -> blanks > 0 && blanks < filledRows);
  }

  Set<String> unfilledRows(List<String> ids) {
    return IntStream.concat(
            missingRows.stream(), areScattered() ? IntStream.empty() : blankRows.stream())
        .mapToObj(ids::get)
        .collect(Collectors.toSet());
  }

  Set<String> unfilledColumns(List<String> names) {
    return areScattered()
        ? Set.of()
        : IntStream.range(0, perColumn.length)
            .filter(c -> perColumn[c] > 0)
            .mapToObj(names::get)
            .collect(Collectors.toSet());
  }

  void note(Source source) {
    if (areScattered()) {
      long blanks =
          IntStream.of(perColumn).asLongStream().sum()
              + (long) blankRows.cardinality() * counted.length;
      source.note("read " + Names.amount(blanks, "blank cell") + " as 0.");
    }
  }
}
