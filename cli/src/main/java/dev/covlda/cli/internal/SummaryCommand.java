package dev.covlda.cli.internal;

import dev.covlda.cli.internal.options.LevelOptions;
import dev.covlda.cli.internal.terminal.SummaryView;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.internal.advice.Concern;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.StoredFit;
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
    try (StoredFit fit = FitFile.open(folder)) {
      SummaryView view = new SummaryView(terminal, fit, level.orElse(fit.record().level()));
      fit.fileWarnings().forEach(terminal::warn);
      fit.record().notes().forEach(terminal::note);
      Concern.ofMethod(fit.result().settings()).ifPresent(terminal::warn);
      view.print();
    }
  }
}
