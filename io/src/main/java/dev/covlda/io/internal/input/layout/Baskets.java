package dev.covlda.io.internal.input.layout;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.counts.CellCollector;
import dev.covlda.io.internal.input.counts.Labels;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.DelimitedRows;
import dev.covlda.io.internal.input.table.Numbers;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Rows;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads one basket on each line: its items with a delimiter between them, in no order. */
public final class Baskets {
  private static final Pattern NUMBERED_HEADER =
      Pattern.compile("(?i)(item|product|v|x)?[ _.]?\\d+|item\\(s\\)");

  /** A table's rows may differ in length too, but seldom. */
  private static final double MOST_ALIKE = 0.8;

  private static final int JUDGED = 30;
  private static final int LONGEST_JUDGED = 1_000;

  private Baskets() {}

  /** Returns whether lines hold words alone, differ in length, and share words across places. */
  public static boolean recognise(Source source, String head) {
    char delimiter = delimiterOf(head);
    List<List<String>> baskets =
        delimiter == ' ' ? List.of() : firstBaskets(new DelimitedRows(source, head, delimiter));
    if (baskets.size() < 3) {
      return false;
    }

    // The first line may be a title.
    Map<Integer, Long> lengths =
        baskets.stream().skip(1).collect(Collectors.groupingBy(List::size, Collectors.counting()));
    Set<String> firsts = baskets.stream().map(basket -> basket.get(0)).collect(Collectors.toSet());
    return Collections.max(lengths.values()) <= MOST_ALIKE * (baskets.size() - 1)
        && baskets.stream().flatMap(basket -> basket.stream().skip(1)).anyMatch(firsts::contains);
  }

  /** Returns the first lines, or none if they have a number, a gap or a fault. */
  private static List<List<String>> firstBaskets(Rows rows) {
    List<List<String>> baskets = new ArrayList<>();
    try {
      for (Row row = rows.next(); row != null && baskets.size() < JUDGED; row = rows.next()) {
        if (row.size() > LONGEST_JUDGED) {
          return List.of();
        }
        List<String> items = row.texts().subList(0, row.extent());
        if (items.isEmpty() || (baskets.isEmpty() && isHeader(items))) {
          continue;
        }
        if (items.stream().anyMatch(item -> item.isEmpty() || Numbers.isNumber(item))) {
          return List.of();
        }
        baskets.add(items);
      }
    } catch (InputException reportedWhenReadAsATable) {
      return List.of();
    }
    return baskets;
  }

  private static char delimiterOf(String head) {
    return (char)
        "\t;,|"
            .chars()
            .boxed()
            .filter(delimiter -> head.indexOf(delimiter) >= 0)
            .max(
                Comparator.comparingLong(
                    delimiter -> head.chars().filter(c -> c == delimiter).count()))
            .orElse((int) ' ')
            .intValue();
  }

  private static boolean isHeader(List<String> cells) {
    return cells.size() > 1
        && cells.stream().allMatch(cell -> NUMBERED_HEADER.matcher(cell).matches())
        && Axis.areRowNumbers(
            cells.stream()
                .map(cell -> cell.replaceAll("\\D", ""))
                .filter(digits -> !digits.isEmpty())
                .toList());
  }

  /** Reads the baskets. Under --id-column 1, each line starts with its name. */
  public static RawCounts read(Source source) {
    InputSettings settings = source.reading().settings();
    boolean named = settings.idColumn != null && !settings.idColumn.equals(InputSettings.NO_COLUMN);
    if (named && !"1".equals(settings.idColumn)) {
      throw source.error(
          "baskets have no named columns. If each line starts with its id, give --id-column 1.");
    }
    String head = source.head(100);
    char delimiter = delimiterOf(head);
    Rows rows = new DelimitedRows(source, head, delimiter);
    Numbering items = new Numbering();
    List<String> ids = new ArrayList<>();
    CellCollector collector = new CellCollector(source);
    Row row = rows.next();
    // Between spaces, 1 2 3 is a basket of numbered items.
    if (row != null
        && (settings.header == null
            ? delimiter != ' ' && isHeader(row.texts())
            : settings.header)) {
      source.note("took the first line as a header. --no-header says otherwise.");
      row = rows.next();
    }
    for (; row != null; row = rows.next()) {
      if (row.extent() > 0) {
        for (int cell = named ? 1 : 0; cell < row.size(); cell++) {
          if (!row.isBlank(cell)) {
            collector.add(ids.size(), items.add(row.text(cell)), 1);
          }
        }
        ids.add(named ? row.text(0) : Integer.toString(ids.size() + 1));
        if (ids.size() > Limits.NAMES) {
          throw Limits.exceeded(Limits.NAMES, source.toString(), "units");
        } else if (named && row.isBlank(0)) {
          throw source.error(row.line(), "the id is missing. Fill it in, or remove the line.");
        }
      }
    }
    source.note("read as baskets, one on each line.");
    Axis units =
        named ? Axis.named(Labels.distinct(ids, source)) : new Axis(ids, Axis.Origin.ABSENT, "");
    return new RawCounts(
        source,
        collector.sorted(ids.size(), items.axis().size()),
        units,
        items.axis(),
        RawCounts.Units.ALWAYS_ROWS);
  }
}
