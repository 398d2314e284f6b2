package dev.covlda.io.internal.input.formats;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.InputSettings.Format;
import dev.covlda.io.internal.input.counts.Bookkeeping;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.layout.Baskets;
import dev.covlda.io.internal.input.layout.CountTables;
import dev.covlda.io.internal.input.layout.SampleFiles;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.source.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises the format of counts from their content, and calls its reader. */
public final class CountFormats {
  private static final Pattern LDAC_LINE = Pattern.compile("\\d+\\s+\\d+:\\d");
  private static final Pattern JSON = Pattern.compile("\\s*\\{\\s*[\"}]");

  /** The second line of a Cornell file is a Fortran format, such as (I5,5(I5,F5.0)). */
  private static final Pattern CORNELL = Pattern.compile(".*\\R *\\( *[Ii]\\d.*[Ff]\\d.*\\)");

  private CountFormats() {}

  /** Reads a file, or a folder: 10x, Parquet parts or a file for each sample. */
  public static RawCounts read(Reading reading, Path path) {
    Source source = reading.openFileOrFolder("counts", path);
    Path matrix = source.kind() == Source.Kind.FOLDER ? TenxFolder.matrixIn(source) : null;
    RawCounts counts =
        readSource(
            matrix == null ? reading.joined("counts", source) : reading.open("counts", matrix));
    if (counts.cells().rows() == 0 || counts.cells().columns() == 0) {
      throw source.error("there are no counts in it.");
    }
    return counts;
  }

  private static RawCounts readSource(Source source) {
    RawCounts counts =
        switch (source.kind()) {
          case HDF5 -> Hdf5Counts.read(source);
          case TEXT -> readUnlessTable(source);
          case WORKBOOK, PARQUET, FOLDER -> null;
        };
    if (counts != null) {
      return Bookkeeping.removed(Bookkeeping.withoutDropped(counts));
    }
    return source.kind() == Source.Kind.FOLDER
        ? SampleFiles.read(source)
        : CountTables.read(source);
  }

  private static @Nullable RawCounts readUnlessTable(Source source) {
    InputSettings settings = source.reading().settings();
    String head = source.head(20);
    if (JSON.matcher(head).lookingAt()) {
      return BiomJson.read(source);
    } else if (MatrixMarket.BANNER.matcher(head).lookingAt()) {
      return TenxFolder.withLabels(MatrixMarket.read(source));
    } else if (head.startsWith(MothurCompressed.BANNER)) {
      return MothurCompressed.read(source);
    } else if (CORNELL.matcher(head).lookingAt()) {
      throw source.error(
          "this is the Cornell (CEP) format of CANOCO, which often holds cover values. If it holds counts, convert it in R with write.csv(vegan::read.cep(file), \"counts.csv\").");
    }
    Format format = settings.format == null ? sparseFormat(head) : settings.format;
    if (format == Format.LDAC) {
      return Ldac.read(source);
    } else if (format == Format.UCI) {
      return MatrixMarket.readUci(source);
    }
    boolean open =
        format == null && settings.categoryColumn == null && settings.countColumn == null;
    return format == Format.BASKETS || (open && Baskets.recognise(source, head))
        ? Baskets.read(source)
        : null;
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
