package dev.covlda.cli.internal;

import dev.covlda.HeldOut;
import dev.covlda.Progress;
import dev.covlda.cli.internal.options.InputOptions;
import dev.covlda.cli.internal.options.ModelOptions;
import dev.covlda.cli.internal.options.OutputOptions;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.cli.internal.terminal.TextTable;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.predict.HeldOutScore;
import dev.covlda.internal.predict.Selection;
import dev.covlda.internal.predict.TokenSplit;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.analysis.SelectionFile;
import dev.covlda.io.internal.checkpoint.Versions;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.AtomicFile;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.io.internal.store.SettingsJson;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  private static final String RECORD = "select.json";
  private static final List<String> RESULTS = List.of(RECORD, SelectionFile.NAME);
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:\\.\\.(\\d{1,9}))?");
  private static final int STEPS_PER_FIT = 1000;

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
    if (splits < 1) {
      throw new InputException("--splits must be at least 1, not " + splits);
    }
    if (!(holdOut > 0 && holdOut < 1)) {
      throw new InputException("--hold-out must lie between 0 and 1, such as 0.2, not " + holdOut);
    }
    Settings settings = model.settings(candidates.get(candidates.size() - 1));
    Dataset data = input.read(countsPath);
    data.notes().forEach(terminal::note);
    Fit.check(data.counts(), data.design(), settings);
    Selection selection;
    List<Path> inputs = Stream.concat(input.files().stream(), Stream.of(countsPath)).toList();
    try (OutputFolder folder = output.claim(RESULTS, inputs)) {
      selection = compare(data, candidates);
      Json record =
          new Json()
              .put("format_version", 1)
              .put("covlda", Versions.covlda())
              .put("recommended", selection.recommended())
              .put("best", selection.best())
              .put("splits", splits)
              .put("hold_out", holdOut)
              .put("formula", data.coding().formula())
              .put("settings", SettingsJson.write(settings).put("clusters", candidates))
              .put("checksums", data.checksums());
      folder.remove(RESULTS);
      SelectionFile.write(selection, folder.resolve(SelectionFile.NAME));
      AtomicFile.writeText(folder.resolve(RECORD), out -> out.write(record.indented()));
    }
    print(selection, candidates);
  }

  private Selection compare(Dataset data, List<Integer> candidates) {
    long fits = (long) splits * candidates.size();
    try (ProgressDisplay display = terminal.progress()) {
      return Selection.run(
          candidates,
          splits,
          (number, split) -> {
            long before = (long) split * candidates.size() + candidates.indexOf(number);
            String phase = Names.amount(number, "cluster") + ", split " + (split + 1);
            return score(
                data,
                model.settings(number),
                split,
                step -> {
                  long within = STEPS_PER_FIT * step.done() / Math.max(1, step.total());
                  display.accept(
                      new Progress(phase, STEPS_PER_FIT * before + within, STEPS_PER_FIT * fits));
                });
          });
    }
  }

  private HeldOutScore score(
      Dataset data, Settings settings, int split, Consumer<Progress> listener) {
    RunControl control = RunControl.inMemory(threads.count(), listener, () -> false);
    if (settings.get(Settings.HELD_OUT) == HeldOut.CELLS) {
      return Fit.scoreCells(data.counts(), data.design(), settings, holdOut, split, control);
    }
    TokenSplit parts = TokenSplit.of(data.counts(), holdOut, settings.get(Settings.SEED), split);
    Means means = Fit.inMemory(parts.training(), data.design(), settings, control).means();
    return HeldOutScore.of(parts.training(), means, parts.heldOut());
  }

  private void print(Selection selection, List<Integer> candidates) {
    TextTable table = new TextTable("clusters", "score", "se", "less best", "its se", "<");
    for (Selection.Row row : selection.rows()) {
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
    int largest = candidates.get(candidates.size() - 1);
    if (candidates.size() > 1 && selection.recommended() == largest) {
      terminal.warn(
          ("The score is still rising at " + largest + " clusters. Try more, or stop where the")
              + " gains become too small to matter.");
    } else if (candidates.size() > 1
        && selection.recommended() == candidates.get(0)
        && candidates.get(0) > 1) {
      terminal.warn("The smallest number tried is enough. Fewer clusters may do as well.");
    }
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
