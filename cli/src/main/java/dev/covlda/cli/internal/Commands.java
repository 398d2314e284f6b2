package dev.covlda.cli.internal;

import dev.covlda.cli.internal.options.Converters;
import dev.covlda.io.internal.checkpoint.Versions;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The top of the command line. */
@Command(
    name = "covlda",
    description =
        "Fits LDA with covariates: clusters of counts whose abundance follows a regression.",
    versionProvider = Commands.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:Done.",
      "1:Any other failure.",
      "2:Bad usage or bad input.",
      "3:Stopped early; continue with --resume."
    })
public final class Commands {
  /** In the order of the help. */
  private static final List<Map.Entry<String, Class<?>>> SUBCOMMANDS =
      List.of(
          Map.entry("fit", FitCommand.class),
          Map.entry("summary", SummaryCommand.class),
          Map.entry("report", ReportCommand.class),
          Map.entry("predict", PredictCommand.class),
          Map.entry("evaluate", EvaluateCommand.class),
          Map.entry("select", SelectCommand.class),
          Map.entry("stick-breaking", StickBreakingCommand.class),
          Map.entry("simulate", SimulateCommand.class),
          Map.entry("calibrate", CalibrateCommand.class),
          Map.entry("text", TextCommand.class),
          Map.entry("merge", MergeCommand.class));

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      order = 1001,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  @Option(
      names = "--debug",
      scope = ScopeType.INHERIT,
      order = 1000,
      description = "Show the stack trace of a failure.")
  boolean debug;

  /** Runs a command in this process and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine root = commandLine(arguments.length == 0 ? "" : arguments[0]);
    root.setOut(out).setErr(err);
    CommandLine active = root;
    try {
      ParseResult parsed = root.parseArgs(arguments);
      if (parsed.hasSubcommand()) {
        active = parsed.subcommand().commandSpec().commandLine();
      } else if (!parsed.isUsageHelpRequested() && !parsed.isVersionHelpRequested()) {
        root.usage(err);
        return Failures.BAD_INPUT;
      }
      int status = root.getExecutionStrategy().execute(parsed);
      if (out.checkError()) {
        err.println("Error: cannot write to standard output.");
        return Failures.FAILED;
      }
      return status;
    } catch (ParameterException e) {
      return Failures.report(e, root, false);
    } catch (RuntimeException | Error e) {
      boolean wrapped = e instanceof CommandLine.ExecutionException;
      Throwable cause = e.getCause();
      return Failures.report(
          wrapped && cause != null ? cause : e, active, root.<Commands>getCommand().debug);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /**
   * Returns the parser. Building a subcommand's options takes time, so when {@code wanted} names
   * one, it is the only one built.
   */
  public static CommandLine commandLine(String wanted) {
    boolean known = SUBCOMMANDS.stream().anyMatch(entry -> entry.getKey().equals(wanted));
    CommandLine root = new CommandLine(new Commands());
    for (Map.Entry<String, Class<?>> entry : SUBCOMMANDS) {
      if (!known || entry.getKey().equals(wanted)) {
        root.addSubcommand(entry.getKey(), entry.getValue());
      }
    }
    Converters.register(root);
    Converters.registerChoice(root, SimulateCommand.Format.class);
    return root.setExpandAtFiles(false).setUsageHelpWidth(100).setUsageHelpLongOptionsMaxWidth(26);
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"covlda " + Versions.covlda()};
    }
  }
}
