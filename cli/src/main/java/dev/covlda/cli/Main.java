package dev.covlda.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The covlda command. */
@Command(name = "covlda", mixinStandardHelpOptions = true)
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Main()).execute(arguments));
  }
}
