package dev.covlda.io.internal.input.source;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the parts of one Parquet table, as Spark, Arrow, Dask and DuckDB write it in a folder. */
final class ParquetFolder {
  /** Marks and summaries, such as _SUCCESS and _metadata. */
  private static final Pattern NOT_DATA = Pattern.compile("(^|/)_[^/=]*(/|$)");

  /** A file of another name may be one sample's, and joining such files would merge the samples. */
  private static final Pattern PART =
      Pattern.compile("([^/=]+=[^/]*/)+[^/]+|(part[-._](r-)?|data_|[0-9a-f]{32}-)\\d[^/]*");

  private static final Pattern NUMBER = Pattern.compile("\\d{1,18}");

  private ParquetFolder() {}

  /** Returns the parts in order; or none, if the folder is something else. */
  static List<Source> parts(Source folder, Folders folders) {
    List<String> files = folders.filesIn(folder.path());
    if (files.stream().anyMatch(name -> name.startsWith("_delta_log/"))) {
      throw folder.error(
          "this is a Delta table, whose files may hold deleted rows. Export it as plain Parquet.");
    }
    List<String> names =
        files.stream()
            .filter(name -> !NOT_DATA.matcher(name).find())
            .sorted(Comparator.comparing(ParquetFolder::padded))
            .toList();
    if (!names.stream().allMatch(PART.asMatchPredicate())) {
      return List.of();
    }
    List<Source> parts =
        names.stream().map(name -> folders.open(folder.path().resolve(name))).toList();
    if (parts.stream().noneMatch(part -> part.kind() == Source.Kind.PARQUET)) {
      return List.of();
    } else if (files.stream().anyMatch(name -> name.startsWith("_temporary/"))) {
      throw folder.error("the job that writes this table has not finished. Write it again.");
    }
    return parts;
  }

  /** Makes part.2 sort before part.10. */
  private static String padded(String name) {
    return NUMBER
        .matcher(name)
        .replaceAll(number -> "0".repeat(18 - number.group().length()) + number.group());
  }
}
