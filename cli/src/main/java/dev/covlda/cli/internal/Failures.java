package dev.covlda.cli.internal;

import dev.covlda.cli.internal.terminal.Terminal;
import dev.covlda.io.InputException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever a command throws into a message and an exit status. */
public final class Failures {
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;
  public static final int STOPPED = 3;

  private Failures() {}

  /** Prints the failure and returns the exit status. */
  public static int report(Throwable thrown, CommandLine command, boolean debug) {
    Throwable failure = thrown;
    while ((failure instanceof CompletionException || failure instanceof ExecutionException)
        && failure.getCause() != null) {
      failure = failure.getCause();
    }
    int status = status(failure);
    String message = message(failure, status);
    PrintWriter err = command.getErr();
    command.getOut().flush();
    String prefix = status == STOPPED ? "" : "Error: ";
    Terminal terminal = terminal(command);
    if (terminal == null) {
      err.println(prefix + Terminal.safeLines(message));
    } else {
      terminal.say(status == STOPPED ? "stopped" : "error", prefix, message);
    }
    if (failure instanceof ParameterException usage) {
      UnmatchedArgumentException.printSuggestions(usage, err);
      err.println("See '" + usage.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    }
    if (debug) {
      thrown.printStackTrace(err);
    }
    err.flush();
    return status;
  }

  private static @Nullable Terminal terminal(CommandLine command) {
    for (Object mixin : command.getMixins().values()) {
      if (mixin instanceof Terminal terminal) {
        return terminal;
      }
    }
    return null;
  }

  private static int status(Throwable failure) {
    if (failure instanceof CancellationException) {
      return STOPPED;
    }
    // The engine refuses settings with a plain IllegalArgumentException. Its subclasses are bugs.
    boolean refused =
        failure instanceof InputException
            || failure instanceof ParameterException
            || failure instanceof InvalidPathException
            || failure.getClass() == IllegalArgumentException.class;
    return refused ? BAD_INPUT : FAILED;
  }

  private static String message(Throwable failure, int status) {
    if (failure instanceof OutOfMemoryError) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      return "out of memory with a heap of "
          + megabytes
          + " MB. Allow more, as in JAVA_OPTS=-Xmx"
          + 2 * megabytes
          + "m.";
    }
    String message = failure.getMessage();
    if (message != null && (status != FAILED || failure instanceof UncheckedIOException)) {
      return message;
    }
    return status == STOPPED ? "Stopped early." : failure + ". Add --debug for the stack trace.";
  }
}
