package dev.covlda.io.internal.input.sheet;

import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of a table's Parquet parts in turn. A subfolder such as year=2024 adds a column. */
final class ParquetParts implements Grid {
  private static final String MISSING = "__HIVE_DEFAULT_PARTITION__";

  private final Source folder;
  private final Iterator<Source> parts;
  private List<String> header = List.of();
  private Grid rows = () -> null;
  private Map<String, String> partition = Map.of();
  private long number;

  ParquetParts(Source folder) {
    this.folder = folder;
    parts = folder.parts().iterator();
    folder.note("read " + Names.amount(folder.parts().size(), "Parquet part") + " as one table.");
  }

  @Override
  public @Nullable Line next() {
    if (number == 0) {
      header = turnTo(parts.next());
      return new Line(number++, header);
    }
    Line line = rows.next();
    while (line == null && parts.hasNext()) {
      Source part = parts.next();
      List<String> names = turnTo(part);
      if (!names.equals(header)) {
        throw part.error(
            ("its columns are " + Names.some(names, 20) + ", but the first part's are ")
                + (Names.some(header, 20) + ". Write the table again, in an empty folder."));
      }
      line = rows.next();
    }
    return line == null ? null : new Line(number++, joined(line.cells(), partition.values()));
  }

  /** Opens a part, and returns the names of its columns. */
  private List<String> turnTo(Source part) {
    rows = Parquet.open(part);
    List<String> own = Objects.requireNonNull(rows.next()).cells();
    partition = new LinkedHashMap<>();
    Path below = folder.path().relativize(part.path());
    for (int level = 0; level < below.getNameCount() - 1; level++) {
      String[] pair = below.getName(level).toString().split("=", 2);
      partition.put(unescaped(pair[0]), pair[1].equals(MISSING) ? "" : unescaped(pair[1]));
    }
    own.forEach(partition::remove);
    return joined(own, partition.keySet());
  }

  private static String unescaped(String name) {
    return URLDecoder.decode(
        name.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
  }

  private static List<String> joined(List<String> first, Collection<String> rest) {
    return rest.isEmpty() ? first : Stream.concat(first.stream(), rest.stream()).toList();
  }
}
