package dev.covlda.cli.internal;

import dev.covlda.StickBreakingFit;
import dev.covlda.cli.internal.options.InputOptions;
import dev.covlda.cli.internal.options.ModelOptions;
import dev.covlda.cli.internal.options.OutputOptions;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.cli.internal.terminal.TextTable;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.internal.analysis.StickBreakingFiles;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.OutputFolder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The stick-breaking command. */
@Command(
    name = "stick-breaking",
    sortOptions = false,
    description =
        "Fits only the model without covariates, and writes its shares, compositions and proportions. Of the model's flags it heeds --seed, --max-clusters, --share, --stick-prior, --composition-prior, --stick-iterations and --starts.")
public final class StickBreakingCommand implements Runnable {
  @Parameters(paramLabel = "COUNTS", description = "The table of counts.")
  private Path countsPath;

  @Mixin private OutputOptions output;
  @Mixin private InputOptions input;
  @Mixin private ModelOptions model;
  @Mixin private ThreadOptions threads;
  @Mixin private Terminal terminal;

  @Override
  public void run() {
    Settings settings = model.settings(Forms.AUTO);
    Dataset data = input.read(countsPath);
    data.notes().forEach(terminal::note);
    List<Path> inputs = Stream.concat(input.files().stream(), Stream.of(countsPath)).toList();
    StickBreakingFit fit;
    try (OutputFolder folder = output.claim(StickBreakingFiles.NAMES, inputs);
        ProgressDisplay display = terminal.progress()) {
      fit =
          Fit.stickBreaking(
              data.counts(), settings, RunControl.inMemory(threads.count(), display, () -> false));
      StickBreakingFiles.write(folder, fit, data, settings);
    }
    TextTable table = new TextTable("cluster", "share", "cumulative");
    double[] shares = fit.shares();
    double held = 0;
    for (int cluster = 0; cluster < shares.length; cluster++) {
      held += shares[cluster];
      table.row(
          cluster + 1, TextTable.format("%.4f", shares[cluster]), TextTable.format("%.4f", held));
    }
    terminal.result(table);
    terminal.result("");
    terminal.result(
        "Clusters that hold a share of "
            + settings.get(Settings.SHARE)
            + ": "
            + fit.clustersByShare());
    if (fit.clustersByShare() == shares.length) {
      terminal.warn("Every cluster is in use, so there may be more. Raise --max-clusters.");
    }
  }
}
