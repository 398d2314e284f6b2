package dev.covlda.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.covlda.cli.internal.Commands;
import dev.covlda.cli.internal.StopSignal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;

/** The covlda command. */
public final class Main {
  private Main() {}

  /** Runs a command and exits with its status. */
  public static void main(String[] arguments) {
    PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    StopSignal.runAndExit(err, () -> Commands.run(out, err, arguments));
  }
}
