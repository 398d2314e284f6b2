package dev.covlda.cli.internal;

import dev.covlda.cli.internal.options.LevelOptions;
import dev.covlda.cli.internal.options.OutputOptions;
import dev.covlda.cli.internal.options.ReportChoice;
import dev.covlda.cli.internal.terminal.SummaryView;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.io.FittedModel;
import dev.covlda.io.internal.facade.Inside;
import dev.covlda.io.internal.task.OpenFit;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "merge",
    description = "Pools chains that ran as separate --chain-id jobs.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class MergeCommand implements Runnable {
  @Spec private CommandSpec command;

  @Parameters(
      paramLabel = "DIR",
      arity = "1..*",
      description = "The chains' folders, in any order.")
  private List<Path> parts;

  @Mixin private OutputOptions output;
  @Mixin private LevelOptions level;

  @Mixin private ReportChoice report;

  @Mixin private Terminal terminal;

  @Override
  public void run() {
    try (FittedModel fit = FittedModel.merge(parts)) {
      OpenFit merged = Inside.of(fit);
      merged.command(command.commandLine().getParseResult().originalArgs());
      fit.level(level.orElse(merged.level()));
      merged.notices.concerns().forEach(terminal::warn);
      ReportChoice.apply(
          report.read(output.path(), merged.stored.covariates(), fit.posterior().clusters()), fit);
      fit.save(output.path(), output.overwrite());
      new SummaryView(terminal, merged.stored, merged.level()).printInBrief();
      terminal.note("Results are in " + output.path());
    }
  }
}
