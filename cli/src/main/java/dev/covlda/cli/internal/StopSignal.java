package dev.covlda.cli.internal;

import java.io.PrintWriter;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import sun.misc.Signal;

/**
 * Turns SIGTERM, SIGINT, SIGHUP, SIGUSR1 and SIGUSR2 into a checkpoint and exit status 3. The first
 * three start the JVM's shutdown by themselves, and the others are made to.
 */
public final class StopSignal {
  private enum Stage {
    /** The command cannot be resumed, so a signal ends it in the usual way. */
    ORDINARY,
    /** Every file is replaced atomically, so there is nothing to wait for. */
    RESUMABLE,
    SAMPLING
  }

  private static final CompletableFuture<Integer> EXIT_STATUS = new CompletableFuture<>();
  private static volatile Stage stage = Stage.ORDINARY;
  private static volatile boolean received;

  private StopSignal() {}

  /** Runs the process's one command, and exits. */
  public static void runAndExit(PrintWriter err, Supplier<Integer> command) {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> onShutdown(err)));
    shutDownOn("USR1");
    // HotSpot suspends its threads with SIGUSR2, unless the launcher has given it another signal.
    if (System.getenv("_JAVA_SR_SIGNUM") != null) {
      shutDownOn("USR2");
    }
    try {
      EXIT_STATUS.complete(command.get());
    } finally {
      EXIT_STATUS.complete(Failures.FAILED);
    }
    System.exit(EXIT_STATUS.join());
  }

  private static void shutDownOn(String name) {
    try {
      Signal.handle(new Signal(name), signal -> System.exit(128 + signal.getNumber()));
    } catch (IllegalArgumentException | LinkageError unavailable) {
      // This system has no such signal, or this runtime lacks the module jdk.unsupported.
    }
  }

  private static void onShutdown(PrintWriter err) {
    if (EXIT_STATUS.isDone()) {
      return;
    }
    received = true;
    Stage reached = stage;
    if (reached == Stage.SAMPLING) {
      Runtime.getRuntime().halt(EXIT_STATUS.join());
    } else if (reached == Stage.RESUMABLE) {
      err.println("Stopped by a signal. Run the same command with --resume to continue.");
      Runtime.getRuntime().halt(Failures.STOPPED);
    }
  }

  /** Declares that the command can be resumed, whenever it stops. */
  static void expect() {
    stage = Stage.RESUMABLE;
  }

  static boolean received() {
    return received;
  }

  /** Runs work that polls {@link #received}, and that a signal must let reach its checkpoint. */
  static <T> T patiently(Supplier<T> work) {
    stage = Stage.SAMPLING;
    T result = work.get();
    stage = Stage.RESUMABLE;
    if (received) {
      throw new CancellationException();
    }
    return result;
  }
}
