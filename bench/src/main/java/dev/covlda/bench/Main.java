package dev.covlda.bench;

import dev.covlda.io.InputException;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The bench/run command. */
@Command(
    name = "bench/run",
    description = "Measures covlda's samplers.",
    subcommands = {
      CompareCommand.class,
      GuardCommand.class,
      AllocationCommand.class,
      PlaceboCommand.class
    })
public final class Main {
  /** The checkout. */
  static final Path ROOT = Path.of(System.getProperty("covlda.root", "."));

  /** The status of any failure to measure, which the guard's 1 for a slowdown must not hide. */
  private static final int FAILED = 2;

  @Option(
      names = "--help",
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  public static void main(String[] arguments) {
    CommandLine parser = new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true);
    parser.addSubcommand(
        new CommandLine(new JmhCommand()).setUnmatchedOptionsArePositionalParams(true));
    parser.setExecutionExceptionHandler(
        (failure, command, parsed) -> {
          command
              .getErr()
              .println(
                  "Error: " + (failure instanceof InputException ? failure.getMessage() : failure));
          return FAILED;
        });
    System.exit(parser.execute(arguments));
  }
}
