package dev.covlda.io.internal.input.table;

import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.Names;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * QIIME 2's metadata format: tabs, a reserved name for the ids, directives under the header, a
 * comment in any row that starts with #, and rows that may leave off their last blank cells.
 */
final class QiimeMetadata {
  private static final Pattern ID_HEADER =
      Pattern.compile("(?i:id|(sample|feature)[ -]?id)|#(Sample|OTU) ?ID|sample_name");
  private static final Set<String> INSDC_MISSING =
      Set.of("not applicable", "missing", "not collected", "not provided", "restricted access");

  private QiimeMetadata() {}

  /** Returns the header's place among a file's first rows, or -1 if the file is of another kind. */
  static int findHeader(List<Row> rows, boolean tabbed) {
    int header = 0;
    while (header < rows.size()
        && rows.get(header).startsWith(0, '#')
        && !isHeader(rows.get(header))) {
      header++;
    }
    if (header == rows.size() || !isHeader(rows.get(header))) {
      return -1;
    }
    List<Row> below = rows.subList(header + 1, rows.size());
    // Many other tables are headed "id", and some number their rows #1, #2 and so on.
    boolean hashedIds =
        !rows.get(header).startsWith(0, '#')
            && 2 * below.stream().filter(row -> row.startsWith(0, '#')).count() > below.size();
    return below.stream().anyMatch(QiimeMetadata::isDirective) || (tabbed && !hashedIds)
        ? header
        : -1;
  }

  private static boolean isHeader(Row row) {
    return ID_HEADER.matcher(row.text(0)).matches();
  }

  static boolean isDirective(Row row) {
    return row.startsWith(0, '#') && row.text(0).startsWith("#q2:");
  }

  /** Reads the directives among the first rows below the header. */
  static Map<Integer, Declared> declarations(List<Row> rows, Table table) {
    Map<Integer, Declared> declared = new HashMap<>();
    Set<String> seen = new HashSet<>();
    for (Row row : rows.stream().filter(QiimeMetadata::isDirective).toList()) {
      String directive = row.text(0);
      if (!directive.matches("#q2:(types|missing)") || !seen.add(directive)) {
        throw table.error(
            row,
            0,
            Names.quote(directive)
                + " is unknown or repeated. A file may have one #q2:types and one #q2:missing.");
      }
      for (int column = 1; column < Math.min(row.size(), table.header().size()); column++) {
        Declared before = declared.getOrDefault(column, Declared.NOTHING);
        declared.put(
            column,
            directive.equals("#q2:types")
                ? new Declared(kind(row, column, table), before.missing())
                : new Declared(before.kind(), missing(row, column, table)));
      }
    }
    return declared;
  }

  private static Column.@Nullable Kind kind(Row row, int column, Table table) {
    return switch (row.text(column).toLowerCase(Locale.ROOT)) {
      case "" -> null;
      case "categorical" -> Column.Kind.TEXT;
      case "numeric" -> Column.Kind.NUMBER;
      default ->
          throw table.error(
              row,
              column,
              Names.quote(row.text(column)) + " is not a type. Write categorical or numeric.");
    };
  }

  private static Set<String> missing(Row row, int column, Table table) {
    return switch (row.text(column)) {
      case "", "blank", "no-missing" -> Set.of();
      case "INSDC:missing" -> INSDC_MISSING;
      default ->
          throw table.error(
              row,
              column,
              Names.quote(row.text(column))
                  + " is not a scheme. Write blank, no-missing or INSDC:missing.");
    };
  }
}
