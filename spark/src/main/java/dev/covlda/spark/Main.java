package dev.covlda.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.covlda.cli.internal.StopSignal;
import dev.covlda.spark.internal.SparkCommand;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;

/** The command that spark-submit starts. */
public final class Main {
  private Main() {}

  /** Runs a fit, and exits with its status unless that is 0. */
  public static void main(String[] arguments) {
    PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    int status = StopSignal.runBeforeShutdown(err, () -> SparkCommand.run(out, err, arguments));
    // Some cluster managers take any exit of the driver for a failure.
    if (status != 0) {
      System.exit(status);
    }
  }
}
