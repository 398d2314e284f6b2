package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.InputSettings.Format;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises the format of counts from their content, and calls its reader. */
public final class CountFormats {
  private static final Pattern LDAC_LINE = Pattern.compile("\\d+\\s+\\d+:\\d");
  private static final Pattern JSON = Pattern.compile("\\s*\\{\\s*[\"}]");

  private CountFormats() {}

  /** Reads a file, or a 10x folder. */
  public static RawCounts read(Reading reading, Path path) {
    Source source =
        reading.open("counts", Files.isDirectory(path) ? MatrixMarket.inFolder(path) : path);
    RawCounts counts = readSource(source);
    if (counts.cells().rows() == 0 || counts.cells().columns() == 0) {
      throw source.error("there are no counts in it.");
    }
    return counts;
  }

  private static RawCounts readSource(Source source) {
    InputSettings settings = source.reading().settings();
    if (source.kind() == Source.Kind.HDF5) {
      return Hdf5Counts.read(source);
    }
    Format format = settings.format;
    if (source.kind() == Source.Kind.TEXT) {
      String head = source.head(20);
      if (JSON.matcher(head).lookingAt()) {
        return BiomJson.read(source);
      } else if (head.stripLeading().regionMatches(true, 0, "%%MatrixMarket", 0, 14)) {
        return MatrixMarket.read(source);
      }
      format = format == null ? sparseFormat(head) : format;
      if (format == Format.LDAC) {
        return Ldac.read(source);
      } else if (format == Format.UCI) {
        return MatrixMarket.readUci(source);
      }
    }
    Table table = Table.open(source, settings.sheet, "--sheet");
    TableColumns columns = new TableColumns(table);
    LongLayout layout = format == Format.WIDE ? null : LongLayout.detect(table, columns);
    return layout == null ? WideTable.read(table, columns) : LongTable.read(table, layout, columns);
  }

  private static @Nullable Format sparseFormat(String head) {
    List<String> lines =
        head.lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .toList();
    if (lines.size() > 3
        && lines.stream().limit(3).allMatch(line -> line.matches("\\d+"))
        && lines.get(3).matches("\\d+\\s+\\d+\\s+[-\\d.]+")) {
      return Format.UCI;
    }
    String first = lines.stream().filter(line -> !line.equals("0")).findFirst().orElse("0 0:0");
    return !lines.isEmpty() && LDAC_LINE.matcher(first).lookingAt() ? Format.LDAC : null;
  }
}
