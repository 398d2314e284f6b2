package dev.covlda.io.internal.input.formats;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Axis.Origin;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.CellCollector;
import dev.covlda.io.internal.input.counts.Fractions;
import dev.covlda.io.internal.input.counts.RawCounts;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.WordRows;

/** Reads LDA-C: on each line a number of pairs, then that many {@code category:count}, from 0. */
final class Ldac {
  private static final int WORDS_PER_PAIR = 3;

  private Ldac() {}

  static RawCounts read(Source source) {
    WordRows lines = new WordRows(source);
    CellCollector collector = new CellCollector(source);
    Fractions fractions = new Fractions(source);
    int units = 0;
    int categories = 0;
    for (Row row = lines.next(); row != null; row = lines.next()) {
      if (row.startsWith(0, '#')) {
        continue;
      }
      for (int word = 1; word < row.size(); word += WORDS_PER_PAIR) {
        int category = row.digits(word);
        if (category < 0
            || category >= Limits.NAMES
            || !row.startsWith(word + 1, ':')
            || word + 2 >= row.size()) {
          throw source.error(
              row.line(),
              "expected a pair such as 12:3, with a category from 0 to the limit of 99,999,999, at "
                  + Names.quote(row.raw(word))
                  + ".");
        }
        collector.add(units, category, fractions.count(row, word + 2, units, category));
        categories = Math.max(categories, category + 1);
      }
      int pairs = row.size() / WORDS_PER_PAIR;
      if (row.digits(0) != pairs) {
        throw source.error(
            row.line(),
            ("the line starts with "
                    + Names.quote(row.raw(0))
                    + ", but has "
                    + Names.amount(pairs, "pair"))
                + ". In LDA-C it starts with their number. Is the file cut short?");
      }
      if (++units > Limits.NAMES) {
        throw Limits.exceeded(Limits.NAMES, source.toString(), "units");
      }
    }
    Limits.requireShape(units, categories, 0, source.toString());
    return new RawCounts(
        source,
        fractions.check(collector.sorted(units, Math.max(1, categories))),
        Axis.numbered(1, units, Origin.ABSENT),
        Axis.numbered(0, Math.max(1, categories), Origin.ABSENT),
        RawCounts.Units.ALWAYS_ROWS);
  }
}
