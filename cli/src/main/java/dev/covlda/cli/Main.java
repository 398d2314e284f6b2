package dev.covlda.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.covlda.cli.internal.Commands;
import dev.covlda.cli.internal.StopSignal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;

/** The covlda command. */
public final class Main {
  private Main() {}

  /** Runs a command and exits with its status. */
  public static void main(String[] arguments) {
    PrintWriter out = new PrintWriter(new StandardOutput(), false, UTF_8);
    PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    StopSignal.runAndExit(err, () -> Commands.run(out, err, arguments));
  }

  /** A reader that has seen enough, such as {@code head}, is no failure. A full disk is. */
  private static final class StandardOutput extends FileOutputStream {
    StandardOutput() {
      super(FileDescriptor.out);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      try {
        super.write(bytes, offset, length);
      } catch (IOException e) {
        if (!"Broken pipe".equals(e.getMessage())) {
          throw e;
        }
      }
    }
  }
}
