package dev.covlda.cli.internal;

import static dev.covlda.io.internal.input.Names.amount;

import dev.covlda.Counts;
import dev.covlda.cli.internal.options.OutputOptions;
import dev.covlda.cli.internal.options.ReadingOptions;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.text.internal.Corpus;
import dev.covlda.text.internal.CorpusFiles;
import dev.covlda.text.internal.TextSettings;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "text",
    description = "Turn documents into counts and covariates for fit.",
    sortOptions = false)
final class TextCommand implements Runnable {
  @Parameters(
      paramLabel = "DOCUMENTS",
      description =
          "A table, JSON, JSON Lines, a file with a document on each line, or a folder of files.")
  private Path documents;

  @Option(
      names = "--column",
      paramLabel = "NAME",
      description =
          "The column or field of text. Repeat it to join several. The others become covariates.")
  private @Nullable List<String> columns;

  @Option(
      names = "--format",
      paramLabel = "table|lines|json",
      description = "How a file holds its documents. Default: found from the content.")
  private TextSettings.@Nullable Format format;

  @Option(
      names = "--records",
      paramLabel = "FIELD",
      description = "The list of documents, in JSON that wraps it in an object.")
  private @Nullable String records;

  @Option(
      names = "--files",
      paramLabel = "PATTERN",
      description = "The names of a folder's documents, such as '*.txt'.")
  private @Nullable String files;

  @Mixin private OutputOptions output;

  @Option(
      names = "--min-share",
      paramLabel = "P",
      description = "Drop the words found in a smaller share of the documents, from 0 to 1.")
  private double minShare;

  @Option(
      names = "--max-share",
      paramLabel = "P",
      description = "Drop the words found in a larger share of the documents.")
  private double maxShare = 1;

  @Option(
      names = "--min-units",
      paramLabel = "N",
      description = "Drop the words found in fewer documents.")
  private int minUnits = 1;

  @Option(
      names = "--min-length",
      paramLabel = "N",
      description = "Drop the words with fewer letters. Default: 2.")
  private int minLength = 2;

  @Option(
      names = "--language",
      paramLabel = "NAME",
      description = "The language of the stop words and stems. Default: english.")
  private String language = "english";

  @Option(names = "--stem", description = "Reduce words to their stems.")
  private boolean stem;

  @Option(
      names = "--stop-words",
      paramLabel = "FILE",
      description = "More words to drop, one on each line.")
  private @Nullable Path stopWords;

  @Option(names = "--keep-stop-words", description = "Keep the language's own stop words.")
  private boolean keepStopWords;

  @Option(names = "--keep-numbers", description = "Count numbers as words.")
  private boolean keepNumbers;

  @Option(names = "--keep-case", description = "Tell capitals from small letters.")
  private boolean keepCase;

  @Option(names = "--keep-markup", description = "Count the words of HTML tags and entities.")
  private boolean keepMarkup;

  @Option(names = "--keep-addresses", description = "Count the words of web and mail addresses.")
  private boolean keepAddresses;

  @Option(
      names = "--phrases",
      paramLabel = "FILE",
      description = "Phrases to count as single words, one on each line.")
  private @Nullable Path phrases;

  @Option(
      names = "--ngrams",
      paramLabel = "N",
      description = "Also count each run of up to N words. Default: 1.")
  private int ngrams = 1;

  @Option(
      names = "--segmented",
      negatable = true,
      description =
          "Whether spaces part the words of Chinese or Japanese. Default: found from the content.")
  private @Nullable Boolean segmented;

  @Option(
      names = "--id-column",
      paramLabel = "NAME|none",
      description = "The documents' ids. Default: found from the content, else numbers from 1.")
  private @Nullable String idColumn;

  @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook.")
  private @Nullable String sheet;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = ReadingOptions.Encoding.class,
      description = "The encoding of text without a byte-order mark.")
  private @Nullable Charset encoding;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where 1,234 is in doubt.")
  private InputSettings.@Nullable Decimal decimal;

  @Mixin private Terminal terminal;

  private TextSettings settings() {
    TextSettings text = new TextSettings();
    text.columns = Objects.requireNonNullElse(columns, List.of());
    text.format = format;
    text.records = records;
    text.files = files;
    text.language = language;
    text.stem = stem;
    text.stopWords = stopWords;
    text.keepStopWords = keepStopWords;
    text.keepNumbers = keepNumbers;
    text.keepCase = keepCase;
    text.keepMarkup = keepMarkup;
    text.keepAddresses = keepAddresses;
    text.segmented = segmented;
    text.phrases = phrases;
    text.ngrams = ngrams;
    text.minLength = minLength;
    text.minUnits = minUnits;
    text.minShare = minShare;
    text.maxShare = maxShare;
    return text;
  }

  @Override
  public void run() {
    InputSettings input = new InputSettings();
    input.idColumn = idColumn;
    input.sheet = sheet;
    input.encoding = encoding;
    input.decimal = decimal;
    Corpus corpus = Corpus.read(documents, settings(), input);
    corpus.notes().forEach(terminal::note);
    List<String> results = List.of(CorpusFiles.COUNTS, CorpusFiles.COVARIATES);
    try (OutputFolder folder = output.claim(results, corpus.inputs())) {
      // So that a failure never leaves new counts beside old covariates.
      folder.remove(results);
      CorpusFiles.write(corpus, folder.path());
      Counts counts = corpus.counts();
      terminal.result(
          amount(counts.units(), "document")
              + ", "
              + amount(counts.categories(), "word")
              + ", "
              + amount(counts.tokens(), "token")
              + ".");
      terminal.note(
          "Next: covlda fit "
              + folder.resolve(CorpusFiles.COUNTS)
              + " --covariates "
              + folder.resolve(CorpusFiles.COVARIATES)
              + " --formula '~ ...' --out DIR");
    }
  }
}
