package dev.covlda.io.internal.input.table;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the delimiter that splits the first lines of a text most evenly. */
final class Delimiters {
  /**
   * The delimiter of a file with one column, in which a comma or a space may be part of a value.
   */
  static final char NONE = '\u001f';

  private static final Pattern DECLARED = Pattern.compile("\"?(?i:sep)=(.)\"?[\\r\\n]");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("-?[\\d.]+(,\\d+)?|NA");

  private Delimiters() {}

  static char detect(String head) {
    Matcher declared = DECLARED.matcher(head);
    if (declared.lookingAt() && declared.group(1).charAt(0) != '"') {
      return declared.group(1).charAt(0);
    }
    List<String> lines = lines(head);
    char best = NONE;
    double bestScore = 0.3;
    // On a tie the earlier wins: commas also appear evenly as decimal marks.
    for (char candidate : new char[] {'\t', ';', ',', '|', ' '}) {
      double score = score(lines, candidate);
      boolean better =
          score > bestScore || (score == bestScore && splitsHeader(head, lines, candidate, best));
      if (better && (candidate != ' ' || couldBeSpaced(lines, best))) {
        best = candidate;
        bestScore = score;
      }
    }
    boolean oneColumnOfDecimals =
        best == ','
            && lines.get(0).indexOf(',') < 0
            && lines.stream()
                .skip(1)
                .allMatch(line -> DECIMAL_COMMA.matcher(line.strip()).matches());
    return oneColumnOfDecimals ? NONE : best;
  }

  /**
   * Returns whether a header that starts like a comment, as #OTU ID does, has one delimiter as
   * often as the rows have it, and lacks the other. Every lineage has as many semicolons.
   */
  private static boolean splitsHeader(String head, List<String> rows, char delimiter, char rival) {
    String header =
        head.lines().takeWhile(line -> line.startsWith("#")).reduce("", (before, last) -> last);
    return header.matches("#\\S.*")
        && header.indexOf(rival) < 0
        && count(header, delimiter) == count(rows.get(0).strip(), delimiter);
  }

  /** Returns the lines that are neither blank nor comments, each quoted cell cut to its quote. */
  private static List<String> lines(String head) {
    StringBuilder bare = new StringBuilder();
    boolean quoted = false;
    char previous = '\n';
    for (int i = 0; i < head.length(); i++) {
      char c = head.charAt(i);
      if (!quoted) {
        bare.append(c);
      }
      if (c == '"') {
        quoted = !quoted && "\r\n\t;,| \"".indexOf(previous) >= 0;
      }
      previous = c;
    }
    List<String> all = bare.toString().lines().filter(line -> !line.isBlank()).toList();
    List<String> data =
        all.stream().filter(line -> !line.startsWith("#") && !line.startsWith("```")).toList();
    return data.isEmpty() ? all : data;
  }

  /** Returns the share of lines with the commonest number of delimiters. */
  private static double score(List<String> lines, char delimiter) {
    Int2IntOpenHashMap frequency = new Int2IntOpenHashMap();
    int mode = 0;
    for (String line : lines) {
      int count = count(delimiter == ' ' ? line.strip() : line, delimiter);
      if (count > 0 && frequency.addTo(count, 1) >= frequency.get(mode) - 1) {
        mode = count;
      }
    }
    // R's write.table gives the header one cell fewer.
    int matching = frequency.get(mode) + Math.min(1, frequency.get(mode - 1));
    // A few ragged rows should be reported as such, not change the delimiter.
    int present = frequency.values().intStream().sum();
    return mode == 0 ? 0 : (matching + present) / (2.0 * lines.size());
  }

  private static int count(String line, char delimiter) {
    int count = 0;
    for (int i = line.indexOf(delimiter); i >= 0; i = line.indexOf(delimiter, i + 1)) {
      count += delimiter == ' ' && line.charAt(i - 1) == ' ' ? 0 : 1;
    }
    return count;
  }

  /** Spaces delimit only cells that are quoted or numbers, never the words of a phrase. */
  private static boolean couldBeSpaced(List<String> lines, char rival) {
    String last = lines.get(lines.size() - 1).strip();
    if (rival == '\t' || rival == ';' || last.contains(", ") || last.contains("| ")) {
      return false;
    }
    boolean header = lines.get(0).strip().contains(" ") || lines.get(0).startsWith("\"");
    for (String cell : last.split(" +", 50)) {
      if (header && (cell.equals("\"") || Numbers.isNumber(cell))) {
        return rival == NONE || !lines.get(0).contains(String.valueOf(rival));
      }
    }
    return false;
  }
}
