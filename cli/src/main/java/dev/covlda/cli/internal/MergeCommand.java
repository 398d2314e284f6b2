package dev.covlda.cli.internal;

import dev.covlda.Warning;
import dev.covlda.cli.internal.options.LevelOptions;
import dev.covlda.cli.internal.options.OutputOptions;
import dev.covlda.cli.internal.options.ReportChoice;
import dev.covlda.cli.internal.terminal.SummaryView;
import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.internal.advice.Concern;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.io.internal.publish.Merge;
import dev.covlda.io.internal.store.StoredFit;
import java.nio.file.Path;
import java.util.ArrayList;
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
    Merge merge = new Merge(parts);
    List<String> typed = command.commandLine().getParseResult().originalArgs();
    try (StoredFit fit = merge.pool(typed, level::orElse);
        OutputFolder folder = merge.claim(output.path(), output.overwrite())) {
      List<Concern> warnings = new ArrayList<>();
      merge.cautions().forEach(text -> warnings.add(Concern.of(Warning.Kind.OTHER, text)));
      Concern.ofMethod(fit.result().settings()).ifPresent(warnings::add);
      warnings.forEach(terminal::warn);
      Merge.publish(
          folder,
          fit,
          warnings,
          report.read(output.path(), fit.covariates(), fit.result().clusters()));
      new SummaryView(terminal, fit, fit.record().level()).print();
      terminal.note("Results are in " + output.path());
    }
  }
}
