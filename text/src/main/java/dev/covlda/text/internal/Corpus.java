package dev.covlda.text.internal;

import dev.covlda.Counts;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.Shares;
import dev.covlda.io.internal.input.counts.CellCollector;
import dev.covlda.io.internal.input.counts.SparseRows;
import dev.covlda.io.internal.input.covariates.ColumnTyper;
import dev.covlda.io.internal.input.covariates.Ids;
import dev.covlda.io.internal.input.covariates.RawCovariates;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.TabbedLines;
import dev.covlda.io.internal.input.table.Table;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenHashMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A table of documents as counts of words. Documents that end up empty keep their rows.
 *
 * @param covariates the other columns by name, spelt so that they read the same from a CSV file
 */
public record Corpus(Counts counts, Map<String, List<String>> covariates, List<String> notes) {
  /**
   * Reads documents. Of the input settings, the sheet, id column, encoding and decimal mark apply.
   */
  public static Corpus read(Path documents, TextSettings text, InputSettings input) {
    if (!(text.minShare() >= 0 && text.minShare() <= text.maxShare() && text.maxShare() <= 1)) {
      throw new InputException(
          "--min-share and --max-share must lie in order from 0 to 1 (0.06 is 6%).");
    }
    return Reading.run(input, reading -> read(reading, documents, text));
  }

  private static Corpus read(Reading reading, Path documents, TextSettings settings) {
    Table table =
        Table.open(reading.open("documents", documents), reading.settings().sheet, "--sheet");
    table.requireDistinct(table.header().stream().filter(name -> !name.isEmpty()).toList());
    List<Integer> textColumns = settings.columns().stream().map(table::column).distinct().toList();
    table.requireRows();
    RawCovariates others =
        new RawCovariates(
            table, table.columns().stream().filter(c -> !textColumns.contains(c)).toList());
    Object2IntLinkedOpenHashMap<String> words = new Object2IntLinkedOpenHashMap<>();
    CellCollector collector = new CellCollector(table.source());
    try (WordAnalyzer analyzer = new WordAnalyzer(settings, stopWords(reading, settings))) {
      for (Row row = table.next(); row != null; row = table.next()) {
        Int2IntOpenHashMap bag = new Int2IntOpenHashMap();
        for (int column : textColumns) {
          String text = row.text(column);
          analyzer.forEachWord(
              Cells.isMissing(text) ? "" : text,
              word -> bag.addTo(words.computeIfAbsent(word, (String unseen) -> words.size()), 1));
        }
        bag.int2IntEntrySet()
            .fastForEach(
                cell -> collector.add(others.rows(), cell.getIntKey(), cell.getIntValue()));
        others.add(row);
      }
    }
    SparseRows cells = collector.sorted(others.rows(), words.size());
    List<String> vocabulary = keepCommon(cells, List.copyOf(words.keySet()), settings, reading);
    int id =
        others.names().isEmpty() ? Ids.NONE : Ids.find(others, reading.settings().idColumn, "");
    Counts counts = cells.toCounts(Ids.of(others, id), vocabulary);
    List<String> empty =
        IntStream.range(0, counts.units())
            .filter(u -> counts.unitTotal(u) == 0)
            .mapToObj(counts.unitNames()::get)
            .toList();
    if (!empty.isEmpty()) {
      reading.note(
          "No word is left in "
              + Names.amount(empty.size(), "document")
              + ", whose rows stay: "
              + Names.some(empty)
              + ".");
    }
    return new Corpus(counts, portable(others.without(id)), reading.notes());
  }

  private static List<String> stopWords(Reading reading, TextSettings settings) {
    List<String> words = new ArrayList<>();
    if (settings.stopWords() != null) {
      TabbedLines lines = new TabbedLines(reading.open("stop_words", settings.stopWords()));
      for (Row line = lines.next(); line != null; line = lines.next()) {
        words.add(line.text(0));
      }
    }
    return words;
  }

  /** Keeps the words within the shares, in the order of their code units, and returns them. */
  private static List<String> keepCommon(
      SparseRows cells, List<String> words, TextSettings settings, Reading reading) {
    int fewest = Math.max(settings.minUnits(), Shares.atLeast(settings.minShare(), cells.rows()));
    int most = Shares.atMost(settings.maxShare(), cells.rows());
    int[] documents = cells.columnSizes();
    int[] kept =
        IntStream.range(0, words.size())
            .filter(word -> documents[word] >= fewest && documents[word] <= most)
            .boxed()
            .sorted(Comparator.comparing(words::get))
            .mapToInt(Integer::intValue)
            .toArray();
    String bounds = "in " + fewest + " to " + Names.amount(most, "document");
    if (kept.length == 0) {
      throw new InputException(
          words.isEmpty()
              ? "There are no words in " + Names.some(settings.columns()) + ". Check --column."
              : "No word is " + bounds + ". Widen --min-share, --max-share or --min-units.");
    } else if (kept.length < words.size()) {
      reading.note(
          "Dropped "
              + Names.amount(words.size() - kept.length, "word")
              + " that are not "
              + bounds
              + ".");
    }
    cells.selectColumns(kept);
    return Names.select(words, kept);
  }

  private static Map<String, List<String>> portable(RawCovariates raw) {
    ColumnTyper typer = new ColumnTyper(raw);
    Map<String, List<String>> columns = new LinkedHashMap<>();
    List<String> names = raw.names();
    for (int column = 0; column < names.size(); column++) {
      if (!names.get(column).isEmpty()) {
        columns.put(names.get(column), typer.withDecimalPoints(column));
      }
    }
    return columns;
  }
}
