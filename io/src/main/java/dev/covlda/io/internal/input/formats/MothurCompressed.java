package dev.covlda.io.internal.input.formats;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.CellCollector;
import dev.covlda.io.internal.input.counts.Labels;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Rows;
import dev.covlda.io.internal.input.table.TabbedLines;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the count table that mothur writes by default. A row has a sequence, its total, and then
 * {@code group,count} for each group that holds it, with the header's groups numbered from 1.
 */
final class MothurCompressed {
  static final String BANNER = "#Compressed Format";

  private static final int TOTAL = 1;
  private static final int FIRST_GROUP = 2;
  private static final Pattern PAIR = Pattern.compile("([1-9]\\d{0,8}),(\\d{1,9})");

  private final Source source;
  private final Rows lines;
  private final CellCollector collector;
  private final List<String> sequences = new ArrayList<>();

  private MothurCompressed(Source source) {
    this.source = source;
    lines = new TabbedLines(source);
    collector = new CellCollector(source);
  }

  static RawCounts read(Source source) {
    return new MothurCompressed(source).read();
  }

  private RawCounts read() {
    List<String> groups = groups();
    for (Row row = lines.next(); row != null; row = lines.next()) {
      if (row.extent() > 0) {
        add(row, groups.size());
      }
    }
    source.note("read as mothur's compressed count table.");
    return new RawCounts(
        source,
        collector.sorted(sequences.size(), groups.size()),
        Axis.named(Labels.distinct(sequences, source)),
        Axis.named(groups),
        RawCounts.Units.USUALLY_COLUMNS);
  }

  private List<String> groups() {
    Row header = lines.next();
    while (header != null && (header.extent() == 0 || header.startsWith(0, '#'))) {
      header = lines.next();
    }
    if (header == null || header.extent() <= FIRST_GROUP || !header.is(TOTAL, "total")) {
      throw source.error(
          "mothur's count table needs a header with Representative_Sequence, total and the groups, parted by tabs. Copy it again.");
    }
    return Labels.distinct(
        List.copyOf(header.texts().subList(FIRST_GROUP, header.extent())), source);
  }

  private void add(Row row, int groups) {
    long sum = 0;
    for (int cell = FIRST_GROUP; cell < row.extent(); cell++) {
      Matcher pair = PAIR.matcher(row.text(cell));
      if (!pair.matches() || Integer.parseInt(pair.group(1)) > groups) {
        throw source.error(
            row.line(),
            ("expected a group from 1 to " + groups + " and its count, such as 1,6, but found ")
                + (Names.quote(row.text(cell)) + "."));
      }
      int count = Integer.parseInt(pair.group(2));
      collector.add(sequences.size(), Integer.parseInt(pair.group(1)) - 1, count);
      sum += count;
    }
    if (sum != row.digits(TOTAL)) {
      throw source.error(
          row.line(),
          ("the counts add up to " + sum + ", but the total is " + Names.quote(row.text(TOTAL)))
              + ". Is the file cut short?");
    }
    sequences.add(row.text(0));
    if (sequences.size() > Limits.NAMES) {
      throw Limits.exceeded(Limits.NAMES, source.toString(), "categories");
    }
  }
}
