package dev.covlda.io.internal.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Words a failed file operation for the user. */
public final class FileErrors {
  private FileErrors() {}

  /** Returns an exception whose message reads "cannot write FILE: No space left on device". */
  public static UncheckedIOException cannot(String verb, Path file, IOException cause) {
    return new Worded("cannot " + verb + " " + file + ": " + reason(cause), cause);
  }

  /** Words a library's failure. One of ours already names its own file. */
  static UncheckedIOException worded(String verb, Path file, UncheckedIOException failure) {
    IOException cause = failure.getCause();
    return failure instanceof Worded || cause == null ? failure : cannot(verb, file, cause);
  }

  /** Returns the cause in words. For several kinds the JDK's message is the path alone. */
  public static String reason(IOException cause) {
    if (cause instanceof AccessDeniedException) {
      return "Permission denied";
    }
    if (cause instanceof NoSuchFileException) {
      return "No such file or folder";
    }
    if (cause instanceof FileAlreadyExistsException) {
      return "A file is in the way";
    }
    String reason =
        cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage();
    return reason == null ? cause.getClass().getSimpleName() : reason;
  }

  private static final class Worded extends UncheckedIOException {
    private static final long serialVersionUID = 1L;

    Worded(String message, IOException cause) {
      super(message, cause);
    }
  }
}
