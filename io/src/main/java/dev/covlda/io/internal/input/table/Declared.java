package dev.covlda.io.internal.input.table;

import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.DeclaredFactor;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about one of its columns, where the cells would otherwise be judged by their
 * looks.
 *
 * @param kind null where the cells decide. In declared text only a blank is missing, and NA is a
 *     level
 * @param missing more spellings of a missing value
 * @param factor null unless the file lists the levels of text in their order
 */
public record Declared(
    Column.@Nullable Kind kind, Set<String> missing, @Nullable DeclaredFactor factor) {
  public static final Declared NOTHING = new Declared(null, Set.of());
  public static final Declared LEVELS = new Declared(Column.Kind.TEXT, Set.of());

  public Declared(Column.@Nullable Kind kind, Set<String> missing) {
    this(kind, missing, null);
  }
}
