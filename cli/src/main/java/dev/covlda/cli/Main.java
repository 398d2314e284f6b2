package dev.covlda.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.covlda.cli.internal.Commands;
import dev.covlda.cli.internal.StopSignal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.lang.reflect.Constructor;
import java.lang.reflect.InaccessibleObjectException;

/** The covlda command. */
public final class Main {
  private Main() {}

  /** Runs a command and exits with its status. */
  public static void main(String[] arguments) {
    PrintWriter out = new PrintWriter(new StandardOutput(), false, UTF_8);
    FileOutputStream errors = new FileOutputStream(standardError());
    System.setErr(new PrintStream(errors, true, UTF_8));
    PrintWriter err = new PrintWriter(errors, true, UTF_8);
    StopSignal.runAndExit(err, () -> Commands.run(out, err, arguments));
  }

  /**
   * The launcher passes Java's own messages through a filter, and hands over the real standard
   * error under another number. Writing there keeps our messages in order with the results, and
   * complete when the process ends.
   */
  private static FileDescriptor standardError() {
    Integer number = Integer.getInteger("covlda.stderr");
    if (number == null) {
      return FileDescriptor.err;
    }
    try {
      Constructor<FileDescriptor> numbered = FileDescriptor.class.getDeclaredConstructor(int.class);
      numbered.setAccessible(true);
      return numbered.newInstance(number);
    } catch (ReflectiveOperationException | InaccessibleObjectException e) {
      // The filter passes every line on.
      return FileDescriptor.err;
    }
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
