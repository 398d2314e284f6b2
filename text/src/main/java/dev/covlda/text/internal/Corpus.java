package dev.covlda.text.internal;

import dev.covlda.Counts;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.Shares;
import dev.covlda.io.internal.input.counts.SparseRows;
import dev.covlda.io.internal.input.source.Reading;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Documents as counts of words. Documents that end up empty keep their rows.
 *
 * @param covariates the other columns by name, spelt so that they read the same from a CSV file
 * @param inputs the files that were read
 */
public record Corpus(
    Counts counts, Map<String, List<String>> covariates, List<Path> inputs, List<String> notes) {
  private static final int LONGEST_NGRAM = 5;

  /**
   * Reads documents. Of the input settings, the sheet, id column, encoding and decimal mark apply.
   */
  public static Corpus read(Path documents, TextSettings text, InputSettings input) {
    if (!(text.minShare >= 0 && text.minShare <= text.maxShare && text.maxShare <= 1)) {
      throw new InputException(
          "--min-share and --max-share must lie in order from 0 to 1 (0.06 is 6%).");
    } else if (text.ngrams < 1 || text.ngrams > LONGEST_NGRAM) {
      throw new InputException("--ngrams must be from 1 to " + LONGEST_NGRAM + ".");
    }
    return Reading.run(input, reading -> read(reading, documents, text));
  }

  private static Corpus read(Reading reading, Path path, TextSettings settings) {
    Documents documents = DocumentForms.open(reading, path, settings);
    Documents.Labels labels;
    Counts counts;
    try (WordCounter counter = new WordCounter(documents.source(), settings)) {
      labels = documents.read(counter::add);
      SparseRows cells = counter.finish();
      if (counter.words().isEmpty()) {
        throw new InputException(
            "There are no words in "
                + (settings.columns.isEmpty()
                    ? path + "."
                    : Names.some(settings.columns) + ". Check --column."));
      }
      counts = cells.toCounts(labels.ids(), keepCommon(cells, counter.words(), settings, reading));
    }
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
    List<Path> inputs = new ArrayList<>(documents.files());
    Stream.of(settings.stopWords, settings.phrases).filter(Objects::nonNull).forEach(inputs::add);
    return new Corpus(counts, labels.covariates(), inputs, reading.notes());
  }

  /** Keeps the words within the shares, in the order of their code units, and returns them. */
  private static List<String> keepCommon(
      SparseRows cells, List<String> words, TextSettings settings, Reading reading) {
    int fewest = Math.max(settings.minUnits, Shares.atLeast(settings.minShare, cells.rows()));
    int most = Shares.atMost(settings.maxShare, cells.rows());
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
          "No word is " + bounds + ". Widen --min-share, --max-share or --min-units.");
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
}
