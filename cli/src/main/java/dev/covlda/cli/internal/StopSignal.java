package dev.covlda.cli.internal;

import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import sun.misc.Signal;
import sun.misc.SignalHandler;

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

  private static final String STOPPED_AT_ONCE =
      "Stopped by a signal. Run the same command with --resume to continue.";
  private static final CompletableFuture<Integer> EXIT_STATUS = new CompletableFuture<>();
  private static volatile Stage stage = Stage.ORDINARY;
  private static volatile boolean received;
  private static volatile boolean exiting;

  private StopSignal() {}

  /** Runs the process's one command, and exits. */
  public static void runAndExit(PrintWriter err, Supplier<Integer> command) {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> onShutdown(err)));
    try {
      handle(userSignals(), signal -> System.exit(128 + signal.getNumber()));
    } catch (LinkageError unavailable) {
      // This runtime lacks the module jdk.unsupported.
    }
    try {
      EXIT_STATUS.complete(command.get());
    } finally {
      EXIT_STATUS.complete(Failures.FAILED);
    }
    System.exit(EXIT_STATUS.join());
  }

  /**
   * Runs a resumable command beside a library whose own shutdown hook would stop what a checkpoint
   * needs, as Spark's does. So here no signal starts the shutdown while the command samples, except
   * a second Ctrl-C, for a checkpoint that waits on other machines.
   */
  public static int runBeforeShutdown(PrintWriter err, Supplier<Integer> command) {
    expect();
    Map<Signal, SignalHandler> before =
        handle(
            Stream.concat(Stream.of("TERM", "INT", "HUP"), userSignals()),
            signal -> {
              boolean insists = received && signal.getName().equals("INT");
              received = true;
              if (stage != Stage.SAMPLING || insists) {
                exiting = true;
                err.println(STOPPED_AT_ONCE);
                System.exit(Failures.STOPPED);
              }
            });
    try {
      return command.get();
    } finally {
      before.forEach(Signal::handle);
    }
  }

  /** HotSpot suspends its threads with SIGUSR2, unless the launcher has given it another signal. */
  private static Stream<String> userSignals() {
    return System.getenv("_JAVA_SR_SIGNUM") == null ? Stream.of("USR1") : Stream.of("USR1", "USR2");
  }

  /** Returns the handlers that the signals had. */
  private static Map<Signal, SignalHandler> handle(Stream<String> names, Consumer<Signal> handler) {
    Map<Signal, SignalHandler> before = new HashMap<>();
    for (String name : names.toList()) {
      try {
        Signal signal = new Signal(name);
        before.put(signal, Signal.handle(signal, handler::accept));
      } catch (IllegalArgumentException unavailable) {
        // This system has no such signal.
      }
    }
    return before;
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
      err.println(STOPPED_AT_ONCE);
      Runtime.getRuntime().halt(Failures.STOPPED);
    }
  }

  /** Declares that the command can be resumed, whenever it stops. */
  static void expect() {
    stage = Stage.RESUMABLE;
  }

  public static boolean received() {
    return received;
  }

  /** Returns whether a signal has begun the shutdown, which is then the cause of any failure. */
  public static boolean exiting() {
    return exiting;
  }

  /** Says why a fit has stopped at a checkpoint. */
  public static CancellationException stopped() {
    return new CancellationException(
        (received ? "Stopped by a signal." : "Stopped at the time limit.")
            + " The work so far is saved: run the same command with --resume to continue.");
  }

  /** Runs work that polls {@link #received}, and that a signal must let reach its checkpoint. */
  public static <T> T patiently(Supplier<T> work) {
    stage = Stage.SAMPLING;
    T result = work.get();
    stage = Stage.RESUMABLE;
    if (received) {
      throw new CancellationException();
    }
    return result;
  }
}
