package dev.covlda.io.internal.input.table;

import org.jspecify.annotations.Nullable;

/** A stream of rows. */
public interface Rows {
  /** Returns the next row, which is valid until the next call; or null at the end. */
  @Nullable Row next();
}
