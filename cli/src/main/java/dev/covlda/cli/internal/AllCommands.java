package dev.covlda.cli.internal;

import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;

/** The whole command line as one class, which picocli's completion and man page generators need. */
@Command(name = "covlda", modelTransformer = AllCommands.class)
public final class AllCommands implements IModelTransformer {
  @Override
  public CommandSpec transform(CommandSpec empty) {
    return Commands.commandLine("").getCommandSpec();
  }
}
