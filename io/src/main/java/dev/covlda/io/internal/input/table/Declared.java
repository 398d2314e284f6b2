package dev.covlda.io.internal.input.table;

import dev.covlda.io.internal.input.Column;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about one of its columns, where the cells would otherwise be judged by their
 * looks.
 *
 * @param kind null where the cells decide. In declared text only a blank is missing, and NA is a
 *     level
 * @param missing more spellings of a missing value
 */
public record Declared(Column.@Nullable Kind kind, Set<String> missing) {
  public static final Declared NOTHING = new Declared(null, Set.of());
  public static final Declared LEVELS = new Declared(Column.Kind.TEXT, Set.of());
}
