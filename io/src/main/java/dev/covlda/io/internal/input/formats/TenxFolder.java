package dev.covlda.io.internal.input.formats;

import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.FeatureTypes;
import dev.covlda.io.internal.input.counts.Labels;
import dev.covlda.io.internal.input.counts.NameList;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.source.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Cell Ranger's folder: matrix.mtx, barcodes and genes, to whose names GEO adds a prefix. */
final class TenxFolder {
  private static final String MATRIX = "matrix.mtx";

  private TenxFolder() {}

  /** Returns the matrix in or below a folder, or null if there is none. */
  static @Nullable Path matrixIn(Source folder) {
    Path plain = firstThatExists(folder.reading(), folder.path().resolve(MATRIX), MATRIX);
    if (plain != null) {
      return plain;
    }
    List<String> matrices =
        folder.reading().filesIn(folder).stream()
            .filter(name -> name.endsWith(MATRIX) || name.endsWith(MATRIX + ".gz"))
            .toList();
    if (matrices.size() > 1) {
      throw folder.error(
          "it holds the matrices "
              + Names.files(matrices)
              + ". Name one, as in "
              + folder.path().resolve("FILE")
              + ".");
    }
    return matrices.isEmpty() ? null : folder.path().resolve(matrices.get(0));
  }

  /** Takes barcodes and genes from beside a matrix, if it is Cell Ranger's. */
  static RawCounts withLabels(RawCounts counts) {
    Source source = counts.source();
    Reading reading = source.reading();
    String name = String.valueOf(source.path().getFileName());
    String prefix = name.substring(0, Math.max(0, name.indexOf(MATRIX)));
    Path barcodes = firstThatExists(reading, source.path(), prefix + "barcodes.tsv");
    Path genes =
        firstThatExists(reading, source.path(), prefix + "features.tsv", prefix + "genes.tsv");
    if (!name.contains(MATRIX) || (barcodes == null && genes == null)) {
      return counts;
    }
    RawCounts named = counts.withUnits(RawCounts.Units.USUALLY_COLUMNS);
    if (genes != null && reading.settings().vocabulary == null) {
      NameList list =
          NameList.read(reading.open("vocabulary", genes), true)
              .fitted(counts.rows().size(), "row", source);
      named = FeatureTypes.nameRows(named, list.names(), list.types());
    }
    if (barcodes != null && reading.settings().unitNames == null) {
      NameList list = NameList.read(reading.open("unit_names", barcodes), false);
      named = named.withAxes(named.rows(), Labels.units(list, named.columns(), "column", source));
    }
    return named;
  }

  private static @Nullable Path firstThatExists(Reading reading, Path sibling, String... names) {
    return Stream.of(names)
        .flatMap(name -> Stream.of(name, name + ".gz"))
        .map(sibling::resolveSibling)
        .filter(reading::exists)
        .findFirst()
        .orElse(null);
  }
}
