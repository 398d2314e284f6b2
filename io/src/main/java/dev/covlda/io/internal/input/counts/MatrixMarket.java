package dev.covlda.io.internal.input.counts;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Axis.Origin;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.RawCounts.Units;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.WordRows;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads Matrix Market files, the 10x folders that hold one, and UCI's like-minded bag of words. */
final class MatrixMarket {
  private static final String TENX_MATRIX = "matrix.mtx";

  private final Source source;
  private final WordRows lines;
  private final CellCollector collector;
  private int rows;
  private int columns;

  private MatrixMarket(Source source) {
    this.source = source;
    lines = new WordRows(source);
    collector = new CellCollector(source);
  }

  static Path inFolder(Path folder) {
    return firstThatExists(folder.resolve(TENX_MATRIX), TENX_MATRIX)
        .orElseThrow(
            () ->
                new InputException(
                    folder
                        + " is a folder, but has no matrix.mtx as a 10x folder does. Name the file of counts."));
  }

  static RawCounts read(Source source) {
    MatrixMarket reader = new MatrixMarket(source);
    List<String> banner =
        reader.next().texts().stream().map(word -> word.toLowerCase(Locale.ROOT)).toList();
    String kind = String.join(" ", banner.subList(1, banner.size()));
    if (!kind.matches(
        "matrix (coordinate (integer|real|double|pattern) (general|symmetric)|array (integer|real|double) general)")) {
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
      reader.readArray();
    } else {
      reader.readEntries(entries, kind.contains("pattern"), symmetric);
    }
    return withTenxLabels(reader.finish(Units.USUALLY_ROWS));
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
      int count = pattern ? 1 : WholeNumbers.count(line, 2, source);
      collector.add(row, column, count);
      if (symmetric && row != column) {
        collector.add(/* row= */ column, /* column= */ row, count);
      }
    }
  }

  private void readArray() {
    for (long entry = 0; entry < (long) rows * columns; entry++) {
      Row line = next();
      if (line.size() != 1) {
        throw source.error(line.line(), "expected one count on each line.");
      }
      collector.add(
          (int) (entry % rows), (int) (entry / rows), WholeNumbers.count(line, 0, source));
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
        collector.sorted(rows, columns),
        Axis.numbered(1, rows, Origin.NUMBERED),
        Axis.numbered(1, columns, Origin.NUMBERED),
        units);
  }

  /** Takes barcodes and genes from beside matrix.mtx, which GEO gives a prefix. */
  private static RawCounts withTenxLabels(RawCounts counts) {
    Source source = counts.source();
    InputSettings settings = source.reading().settings();
    String name = String.valueOf(source.path().getFileName());
    String prefix = name.substring(0, Math.max(0, name.indexOf(TENX_MATRIX)));
    Optional<Path> barcodes = firstThatExists(source.path(), prefix + "barcodes.tsv");
    Optional<Path> genes =
        firstThatExists(source.path(), prefix + "features.tsv", prefix + "genes.tsv");
    if (!name.contains(TENX_MATRIX) || (barcodes.isEmpty() && genes.isEmpty())) {
      return counts;
    }
    Axis rows = counts.rows();
    Axis columns = counts.columns();
    if (genes.isPresent() && settings.vocabulary == null) {
      rows =
          Labels.forAxis(
              source.reading().open("vocabulary", genes.get()), true, rows, "row", source);
    }
    if (barcodes.isPresent() && settings.unitNames == null) {
      columns =
          Labels.forAxis(
              source.reading().open("unit_names", barcodes.get()),
              false,
              columns,
              "column",
              source);
    }
    return new RawCounts(source, counts.cells(), rows, columns, Units.USUALLY_COLUMNS);
  }

  private static Optional<Path> firstThatExists(Path sibling, String... names) {
    return Stream.of(names)
        .flatMap(name -> Stream.of(name, name + ".gz"))
        .map(sibling::resolveSibling)
        .filter(Files::exists)
        .findFirst();
  }
}
