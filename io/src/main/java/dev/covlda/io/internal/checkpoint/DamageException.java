package dev.covlda.io.internal.checkpoint;

import java.io.IOException;
import java.nio.file.Path;

/** A checkpoint or spool that was read, but is not what was written. */
final class DamageException extends IOException {
  private static final long serialVersionUID = 1L;

  DamageException(Path file, String fault) {
    super(file + " " + fault);
  }
}
