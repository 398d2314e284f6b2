package dev.covlda.io.internal.input.convention;

import dev.covlda.io.internal.input.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a tool's convention says about a table. Whatever a flag says comes first. */
public final class Roles {
  /** A column that the convention does not name. */
  public static final int NONE = -1;

  /** How the counts lie in the table. */
  public enum Shape {
    /** No convention applies. */
    UNKNOWN,
    UNITS_IN_ROWS,
    CATEGORIES_IN_ROWS,
    /** A row for each category, and the file is the unit. */
    ONE_SAMPLE,
    LONG
  }

  /**
   * Rows to leave out.
   *
   * @param why completes "left out 3 rows ..."
   */
  public record Skip(Predicate<Row> test, String why) {}

  /** Completes "read as ...". */
  public final String tool;

  public final Shape shape;

  /** The column that names the rows, or the units of a long table. */
  public int id = NONE;

  public int category = NONE;
  public int count = NONE;

  /** Whether a blank count stands for one, since the row itself records a find. */
  public boolean blankIsOne;

  /** Whether the tool estimates its counts, so that a fraction needs no other explanation. */
  public boolean estimated;

  /** Null where the convention cannot tell. */
  public @Nullable Boolean hasHeader;

  /** Names for the columns of a table without a header. */
  public List<String> header = List.of();

  /** The columns that describe the rows, and are not counts. */
  public final Set<Integer> annotations = new TreeSet<>();

  /** What follows a unit's name in the name of its column. */
  public String suffix = "";

  public final List<Skip> skips = new ArrayList<>();

  /** Refuses a row that was not left out, if the tool cannot have meant it. */
  public Consumer<Row> check = row -> {};

  Roles(String tool, Shape shape) {
    this.tool = tool;
    this.shape = shape;
  }

  Roles withId(int column) {
    id = column;
    return this;
  }
}
