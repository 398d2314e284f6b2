package dev.covlda.cli.internal;

import dev.covlda.StickBreakingFit;
import dev.covlda.Warning;
import dev.covlda.cli.internal.options.InputOptions;
import dev.covlda.cli.internal.options.ModelOptions;
import dev.covlda.cli.internal.options.OutputOptions;
import dev.covlda.cli.internal.options.ThreadOptions;
import dev.covlda.cli.internal.terminal.ProgressDisplay;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.cli.internal.terminal.TextTable;
import dev.covlda.internal.advice.Concern;
import dev.covlda.internal.settings.Forms;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.Data;
import dev.covlda.io.internal.analysis.StickBreakingFiles;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.io.internal.task.Input;
import java.nio.file.Path;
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
    Data data = input.read(countsPath);
    data.notes().forEach(terminal::note);
    Input read = Inside.of(data);
    StickBreakingFit fit;
    try (OutputFolder folder = output.claim(StickBreakingFiles.NAMES, read.files());
        ProgressDisplay display = terminal.progress()) {
      fit =
          model
              .lda(Forms.AUTO, threads.count(), display, () -> false)
              .fitStickBreaking(data.counts());
      StickBreakingFiles.write(folder, fit, read.data(), settings);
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
      terminal.warn(
          Concern.of(
              Warning.Kind.CLUSTER_LIMIT,
              "Every cluster is in use, so there may be more. Raise --max-clusters."));
    }
  }
}
