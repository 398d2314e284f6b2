package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.table.Table;
import org.jspecify.annotations.Nullable;

/** How one tool lays out its table. {@link Conventions} lists them all. */
interface Convention {
  /**
   * Returns the roles of the columns if the tool wrote this table; else null.
   *
   * @throws dev.covlda.io.InputException if it did, but the table holds no counts
   */
  @Nullable Roles recognise(Table table);
}
