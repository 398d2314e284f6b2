package dev.covlda.cli.internal;

import dev.covlda.cli.internal.options.LevelOptions;
import dev.covlda.cli.internal.terminal.SummaryView;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.io.FittedModel;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.task.OpenFit;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "summary",
    description = "Prints the results of a finished, running or interrupted fit.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class SummaryCommand implements Runnable {
  @Parameters(paramLabel = "DIR", description = "The fit's folder, or its fit.h5.")
  private Path folder;

  @Mixin private LevelOptions level;
  @Mixin private Terminal terminal;

  @Override
  public void run() {
    try (FittedModel fit = FittedModel.open(folder)) {
      OpenFit open = Inside.of(fit);
      SummaryView view = new SummaryView(terminal, open.stored, level.orElse(open.level()));
      open.notices.concerns().forEach(terminal::warn);
      open.stored.record().notes().forEach(terminal::note);
      view.print();
    }
  }
}
