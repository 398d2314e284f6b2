package dev.covlda.text.internal;

import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.counts.CellCollector;
import dev.covlda.io.internal.input.counts.SparseRows;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.TabbedLines;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenHashMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Cleans documents as they come, and counts their words. */
final class WordCounter implements AutoCloseable {
  private final Reading reading;
  private final TextSettings settings;
  private final WordAnalyzer plain;
  private final WordAnalyzer rejoining;
  private final CellCollector collector;
  private final Object2IntLinkedOpenHashMap<String> words = new Object2IntLinkedOpenHashMap<>();
  private final Segmentation evidence = new Segmentation();

  /** The documents with Chinese or Japanese, until enough is seen to tell if it is segmented. */
  private final Map<Integer, List<String>> waiting = new LinkedHashMap<>();

  private @Nullable Boolean segmented;
  private int documents;
  private int withMarkup;
  private int withAddresses;

  WordCounter(Source source, TextSettings settings) {
    this.settings = settings;
    reading = source.reading();
    segmented = settings.segmented;
    List<String> stopWords = list("stop_words", settings.stopWords);
    List<String> phrases = list("phrases", settings.phrases);
    plain = new WordAnalyzer(settings, stopWords, phrases, false);
    rejoining = new WordAnalyzer(settings, stopWords, phrases, true);
    collector = new CellCollector(source);
  }

  private List<String> list(String role, @Nullable Path file) {
    List<String> items = new ArrayList<>();
    if (file != null) {
      TabbedLines lines = new TabbedLines(reading.open(role, file));
      for (Row line = lines.next(); line != null; line = lines.next()) {
        items.add(line.text(0));
      }
    }
    return items;
  }

  void add(List<String> pieces) {
    List<String> stripped =
        settings.keepMarkup ? pieces : pieces.stream().map(Markup::withoutTags).toList();
    // Before addresses are sought, since Chinese and Japanese may spell them in full width.
    List<String> normal = stripped.stream().map(WordAnalyzer::normalised).toList();
    List<String> texts =
        settings.keepAddresses ? normal : normal.stream().map(Markup::withoutAddresses).toList();
    withMarkup += stripped.equals(pieces) ? 0 : 1;
    withAddresses += texts.equals(normal) ? 0 : 1;
    int document = documents++;
    if (texts.stream().noneMatch(Segmentation::applies)) {
      count(document, texts, false);
    } else if (segmented != null) {
      count(document, texts, segmented);
    } else {
      waiting.put(document, texts);
      texts.forEach(evidence::weigh);
      if (evidence.hasEnough()) {
        judgeSegmentation();
      }
    }
  }

  private void judgeSegmentation() {
    boolean spaced = evidence.isSegmented();
    segmented = spaced;
    reading.note(
        spaced
            ? "The Chinese or Japanese has spaces between its words, so they were kept whole."
                + " --no-segmented cuts them into characters."
            : "The Chinese or Japanese was cut into characters. If spaces part its words, give"
                + " --segmented.");
    waiting.forEach((document, texts) -> count(document, texts, spaced));
    waiting.clear();
  }

  private void count(int document, List<String> texts, boolean spaced) {
    Int2IntOpenHashMap bag = new Int2IntOpenHashMap();
    for (String text : texts) {
      (spaced ? rejoining : plain)
          .forEachTerm(
              text,
              word -> bag.addTo(words.computeIfAbsent(word, (String unseen) -> words.size()), 1));
    }
    bag.int2IntEntrySet()
        .fastForEach(cell -> collector.add(document, cell.getIntKey(), cell.getIntValue()));
  }

  /** Returns the counts, with a column for each of the {@link #words}. */
  SparseRows finish() {
    if (!waiting.isEmpty()) {
      judgeSegmentation();
    }
    noteRemoved("markup", withMarkup, "--keep-markup");
    noteRemoved("web and mail addresses", withAddresses, "--keep-addresses");
    return collector.sorted(documents, words.size());
  }

  List<String> words() {
    return List.copyOf(words.keySet());
  }

  private void noteRemoved(String what, int from, String flag) {
    if (from > 0) {
      reading.note(
          "Removed "
              + what
              + " from "
              + Names.amount(from, "document")
              + ". "
              + flag
              + " stops that.");
    }
  }

  @Override
  public void close() {
    plain.close();
    rejoining.close();
  }
}
