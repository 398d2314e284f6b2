package dev.covlda.io;

import org.jspecify.annotations.Nullable;

/** Input that cannot be used. The message gives the place and the fix, for the user to read. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with a message for the user. */
  public InputException(String message) {
    super(message);
  }

  /** Creates an exception with a message for the user, and its cause. */
  public InputException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
