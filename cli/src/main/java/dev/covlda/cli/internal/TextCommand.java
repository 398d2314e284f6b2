package dev.covlda.cli.internal;

import static dev.covlda.io.internal.input.Names.amount;

import dev.covlda.Counts;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.text.internal.Corpus;
import dev.covlda.text.internal.CorpusFiles;
import dev.covlda.text.internal.TextSettings;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "text",
    description = "Turn a table of documents into counts and covariates for fit.",
    sortOptions = false)
final class TextCommand implements Runnable {
  @Parameters(paramLabel = "DOCUMENTS", description = "A table with a row for each document.")
  private Path documents;

  @Option(
      names = "--column",
      paramLabel = "NAME",
      required = true,
      description = "The column of text. Repeat it to join several. The others become covariates.")
  private List<String> columns;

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

  @Override
  public void run() {
    InputSettings input = new InputSettings();
    input.idColumn = idColumn;
    input.sheet = sheet;
    input.encoding = encoding;
    input.decimal = decimal;
    TextSettings text =
        new TextSettings(
            columns,
            language,
            stem,
            stopWords,
            keepStopWords,
            keepNumbers,
            keepCase,
            minLength,
            minUnits,
            minShare,
            maxShare);
    Corpus corpus = Corpus.read(documents, text, input);
    corpus.notes().forEach(terminal::note);
    List<Path> inputs = stopWords == null ? List.of(documents) : List.of(documents, stopWords);
    List<String> results = List.of(CorpusFiles.COUNTS, CorpusFiles.COVARIATES);
    try (OutputFolder folder = output.claim(results, inputs)) {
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
