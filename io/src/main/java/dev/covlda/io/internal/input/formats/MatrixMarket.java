package dev.covlda.io.internal.input.formats;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Axis.Origin;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.CellCollector;
import dev.covlda.io.internal.input.counts.Fractions;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.counts.RawCounts.Units;
import dev.covlda.io.internal.input.counts.WholeNumbers;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.WordRows;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads Matrix Market files, and UCI's like-minded bag of words. */
final class MatrixMarket {
  static final Pattern BANNER = Pattern.compile("(?i)\\s*%%?MatrixMarket");

  /** SciPy adds unsigned-integer to the standard's fields. The other symmetries need negatives. */
  private static final Pattern COUNTS =
      Pattern.compile(
          "matrix (coordinate pattern|(coordinate|array) ((unsigned-)?integer|real|double)) (general|symmetric)");

  private final Source source;
  private final WordRows lines;
  private final CellCollector collector;
  private final Fractions fractions;
  private int rows;
  private int columns;

  private MatrixMarket(Source source) {
    this.source = source;
    lines = new WordRows(source);
    collector = new CellCollector(source);
    fractions = new Fractions(source);
  }

  static RawCounts read(Source source) {
    MatrixMarket reader = new MatrixMarket(source);
    List<String> banner =
        reader.next().texts().stream().map(word -> word.toLowerCase(Locale.ROOT)).toList();
    String kind = String.join(" ", banner.subList(1, banner.size()));
    if (!COUNTS.matcher(kind).matches()) {
      throw source.error(
          1,
          "a Matrix Market file of the kind "
              + Names.quote(kind)
              + " does not hold counts. Write it as 'matrix coordinate integer general'.");
    }
    Row sizes = reader.next();
    while (sizes.startsWith(0, '%')) {
      sizes = reader.next();
    }
    boolean array = kind.contains("array");
    long entries = array ? 0 : WholeNumbers.size(sizes, 2, source);
    reader.shape(WholeNumbers.size(sizes, 0, source), WholeNumbers.size(sizes, 1, source), entries);
    boolean symmetric = kind.contains("symmetric");
    if (symmetric && reader.rows != reader.columns) {
      throw source.error(sizes.line(), "a symmetric matrix must be square.");
    }
    if (array) {
      reader.readArray(symmetric);
    } else {
      reader.readEntries(entries, kind.contains("pattern"), symmetric);
    }
    return reader.finish(Units.USUALLY_ROWS);
  }

  static RawCounts readUci(Source source) {
    MatrixMarket reader = new MatrixMarket(source);
    long documents = WholeNumbers.size(reader.next(), 0, source);
    long words = WholeNumbers.size(reader.next(), 0, source);
    long entries = WholeNumbers.size(reader.next(), 0, source);
    reader.shape(documents, words, entries);
    reader.readEntries(entries, false, false);
    return reader.finish(Units.ALWAYS_ROWS);
  }

  private Row next() {
    Row row = lines.next();
    if (row == null) {
      throw source.error("the file ends before all that its header promises. Is it cut short?");
    }
    return row;
  }

  private void shape(long rowCount, long columnCount, long entries) {
    Limits.requireShape(rowCount, columnCount, entries, source.toString());
    rows = (int) rowCount;
    columns = (int) columnCount;
  }

  private void readEntries(long entries, boolean pattern, boolean symmetric) {
    int triangle = 0;
    for (long entry = 0; entry < entries; entry++) {
      Row line = next();
      if (line.size() != (pattern ? 2 : 3)) {
        throw source.error(
            line.line(),
            "expected a row, a column"
                + (pattern ? "" : " and a count")
                + ", but found "
                + Names.some(line.texts())
                + ".");
      }
      int row = index(line, 0, rows);
      int column = index(line, 1, columns);
      int side = symmetric ? Integer.signum(row - column) : 0;
      if (side * triangle < 0) {
        throw source.error(
            line.line(),
            "a symmetric matrix lists one triangle, but this has both. Write 'general' in its header.");
      }
      triangle = side == 0 ? triangle : side;
      add(row, column, pattern ? 1 : fractions.count(line, 2, row, column), symmetric);
    }
  }

  /** An array runs down its columns, and a symmetric one starts each at the diagonal. */
  private void readArray(boolean symmetric) {
    for (int column = 0; column < columns; column++) {
      for (int row = symmetric ? column : 0; row < rows; row++) {
        Row line = next();
        if (line.size() != 1) {
          throw source.error(line.line(), "expected one count on each line.");
        }
        add(row, column, fractions.count(line, 0, row, column), symmetric);
      }
    }
  }

  private void add(int row, int column, int count, boolean symmetric) {
    collector.add(row, column, count);
    if (symmetric && row != column) {
      collector.add(/* row= */ column, /* column= */ row, count);
    }
  }

  private int index(Row line, int word, int size) {
    int index = line.digits(word);
    if (index < 1 || index > size) {
      throw source.error(
          line.line(),
          Names.quote(line.raw(word))
              + " is not an index from 1 to "
              + size
              + ", the size in the header.");
    }
    return index - 1;
  }

  private RawCounts finish(Units units) {
    Row extra = lines.next();
    if (extra != null) {
      throw source.error(
          extra.line(), "there are more entries than the header says. Correct the header.");
    }
    return new RawCounts(
        source,
        fractions.check(collector.sorted(rows, columns)),
        Axis.numbered(1, rows, Origin.NUMBERED),
        Axis.numbered(1, columns, Origin.NUMBERED),
        units);
  }
}
