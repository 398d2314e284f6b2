package dev.covlda.io.internal.input.sheet;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stream of rows from a format whose cells have types. */
public interface Grid {
  /**
   * One row.
   *
   * @param number its number in the file, for messages
   */
  record Line(long number, List<String> cells) {}

  /** Returns the next row, or null at the end. Blank rows may be passed over. */
  @Nullable Line next();
}
