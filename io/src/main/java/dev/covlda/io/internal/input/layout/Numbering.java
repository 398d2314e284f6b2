package dev.covlda.io.internal.input.layout;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.convention.Roles;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Numbers the names in a column as they appear, through one table or several. */
final class Numbering {
  private final List<String> names = new ArrayList<>();
  private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
  private final Long2IntOpenHashMap shortNumbers = new Long2IntOpenHashMap();
  private @Nullable Table table;
  private int column;
  private String title = "";
  private String previous = "";
  private int previousNumber = -1;

  Numbering() {
    numbers.defaultReturnValue(-1);
    shortNumbers.defaultReturnValue(-1);
  }

  void turnTo(Table next, int nextColumn) {
    table = next;
    column = nextColumn;
    title = column == Roles.NONE ? "" : next.header().get(column);
  }

  int of(Row row) {
    // Most names are short, and a number is looked up several times faster than a new string.
    long packed = row.packed(column);
    int number = shortNumbers.get(packed);
    if (number < 0) {
      number = lookUp(row);
      if (packed != 0) {
        shortNumbers.put(packed, number);
      }
    }
    return number;
  }

  private int lookUp(Row row) {
    if (previousNumber < 0 || !row.is(column, previous)) {
      previous = row.raw(column);
      previousNumber = numbers.getInt(previous);
      if (previousNumber < 0) {
        previousNumber = learn(row, Objects.requireNonNull(table));
      }
    }
    return previousNumber;
  }

  /** Each spelling is cleaned once. */
  private int learn(Row row, Table from) {
    String name = Cells.clean(previous);
    if (name.isEmpty()) {
      throw from.error(
          row,
          column,
          "the cell is blank. Fill it in, or give --skip-blank-ids to leave out such rows.");
    } else if (name.equals("NA")) {
      from.source()
          .note(
              "'NA' in "
                  + Names.quote(title)
                  + " was read as a name like any other. --skip-blank-ids leaves out its rows.");
    }
    Limits.require(
        names.size() + 1L, Limits.NAMES, from.source().toString(), "units or categories");
    int number = add(name);
    numbers.put(previous, number);
    return number;
  }

  /** Returns the number of a clean name. */
  int add(String name) {
    int number = numbers.getInt(name);
    if (number < 0) {
      number = names.size();
      names.add(name);
      numbers.put(name, number);
    }
    return number;
  }

  Axis axis() {
    return new Axis(names, Axis.Origin.NAMED, title);
  }
}
