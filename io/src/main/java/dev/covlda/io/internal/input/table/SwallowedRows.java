package dev.covlda.io.internal.input.table;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Tells a cell of several lines from rows that were swallowed between two stray quotes, such as an
 * open quotation in one row and an inch mark in a later one.
 */
final class SwallowedRows {
  private SwallowedRows() {}

  /** Returns whether each line of a record would be a whole row, and would start as the first. */
  static boolean in(Row record, char delimiter, int width) {
    String joined =
        IntStream.range(0, record.size())
            .mapToObj(record::raw)
            .map(cell -> cell.lines().count() > 1 ? cell : cell.replace(delimiter, '_'))
            .collect(Collectors.joining(String.valueOf(delimiter)));
    List<String> lines = joined.lines().filter(line -> !line.isBlank()).toList();
    if (width < 2
        || lines.size() < 2
        || lines.stream()
            .anyMatch(line -> line.chars().filter(c -> c == delimiter).count() != width - 1)) {
      return false;
    }
    List<String> starts =
        lines.stream()
            .map(line -> shape(line.substring(0, line.indexOf(delimiter))))
            .distinct()
            .toList();
    if (delimiter == '\t') {
      // Prose has tabs only to indent.
      return !starts.contains("");
    }
    boolean prose = joined.contains(delimiter + " ") || width < 3;
    return starts.size() == 1 && (starts.get(0).contains("9") || !prose);
  }

  /** Reduces an id such as "plot 12b" to "a 9a". */
  private static String shape(String cell) {
    return cell.strip().replaceAll("\\p{L}+", "a").replaceAll("\\d+", "9");
  }
}
