package dev.covlda.cli.internal;

import dev.covlda.cli.internal.options.Flags;
import dev.covlda.cli.internal.options.InputOptions;
import dev.covlda.cli.internal.options.ModelOptions;
import dev.covlda.cli.internal.options.OutputOptions;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.cli.internal.terminal.TextTable;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.predict.Selection.Row;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.Data;
import dev.covlda.io.Fitter;
import dev.covlda.io.InputException;
import dev.covlda.io.Selection;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.io.internal.task.Compared;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The select command. */
@Command(
    name = "select",
    sortOptions = false,
    description =
        "Compares numbers of clusters by how well they predict held-out tokens or cells, and recommends"
            + " one.")
public final class SelectCommand implements Runnable {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:\\.\\.(\\d{1,9}))?");

  @Parameters(paramLabel = "COUNTS", description = "The table of counts.")
  private Path countsPath;

  @Option(
      names = "--clusters",
      paramLabel = "LIST",
      description = "The numbers to compare, such as 2..12 or 5,10,20. Default: 2..12.")
  private String clusters = "2..12";

  @Option(
      names = "--splits",
      paramLabel = "N",
      description = "Random splits of the table; every number meets the same ones. Default: 2.")
  private int splits = 2;

  @Option(
      names = "--hold-out",
      paramLabel = "P",
      description = "The probability that a token or cell is held out. Default: 0.2.")
  private double holdOut = 0.2;

  @Mixin private OutputOptions output;
  @Mixin private InputOptions input;
  @Mixin private ModelOptions model;
  @Mixin private ThreadOptions threads;
  @Mixin private Terminal terminal;

  @Override
  public void run() {
    List<Integer> candidates = candidates(clusters);
    Selection selection;
    try (ProgressDisplay progress = terminal.progress()) {
      Fitter fitter =
          new Fitter(model.lda(candidates.get(0), threads.count(), progress, () -> false));
      Flags.give(() -> fitter.splits(splits).holdOut(holdOut));
      Data data = input.read(countsPath);
      data.notes().forEach(terminal::note);
      Fit.check(
          data.counts(), data.design(), model.settings(candidates.get(candidates.size() - 1)));
      // The folder is claimed first, so that no long comparison is lost to one that is taken.
      try (OutputFolder folder = output.claim(Compared.NAMES, Inside.of(data).files())) {
        selection = fitter.select(data, candidates);
        Inside.of(selection).write(folder);
      }
    }
    print(selection);
  }

  private void print(Selection selection) {
    TextTable table = new TextTable("clusters", "score", "se", "less best", "its se", "<");
    for (Row row : Inside.of(selection).selection().rows()) {
      table.row(
          row.clusters(),
          TextTable.format("%.4f", row.score()),
          TextTable.format("%.4f", row.error()),
          TextTable.format("%.4f", row.difference()),
          TextTable.format("%.4f", row.differenceError()),
          row.clusters() == selection.recommended() ? "recommended" : "");
    }
    terminal.result(table);
    terminal.result("");
    terminal.result(
        ("Recommended: --clusters " + selection.recommended() + ", the fewest within two standard")
            + (" errors of the best score (at " + selection.best() + ")."));
    Inside.of(selection).warnings().forEach(terminal::warn);
  }

  private static List<Integer> candidates(String text) {
    NavigableSet<Integer> numbers = new TreeSet<>();
    for (String part : text.split(",", -1)) {
      Matcher range = RANGE.matcher(part.strip());
      boolean readable = range.matches();
      int from = readable ? Integer.parseInt(range.group(1)) : 0;
      int to = readable && range.group(2) != null ? Integer.parseInt(range.group(2)) : from;
      if (from < 1 || to < from || to > Settings.MAX_CLUSTERS) {
        throw new InputException(
            ("--clusters must list numbers from 1 to " + Settings.MAX_CLUSTERS)
                + (", as in 2..12 or 5,10,20, not " + Names.quote(text)));
      }
      IntStream.rangeClosed(from, to).forEach(numbers::add);
    }
    return List.copyOf(numbers);
  }
}
