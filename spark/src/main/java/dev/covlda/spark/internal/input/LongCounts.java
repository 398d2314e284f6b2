package dev.covlda.spark.internal.input;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Counts with a row for each cell, or for each token, and the categories that they name. */
final class LongCounts {
  /** The driver holds every category's name. */
  private static final int MOST_CATEGORIES = 10_000_000;

  private static final int NONE = -1;

  private final Source source;
  private final int unit;
  private final int category;
  private final int count;

  /** In the order of their names, because a table in parts has none of its own. */
  final List<String> categories;

  /** Each spelling's category. */
  final Map<String, Integer> places = new HashMap<>();

  final long rows;

  LongCounts(Source source, InputSettings settings, Consumer<String> notes) {
    this.source = source;
    boolean oneEach = InputSettings.NO_COLUMN.equals(settings.countColumn);
    int[] columns = {
      named(settings.idColumn, "unit"),
      named(settings.categoryColumn, "category"),
      oneEach ? NONE : named(settings.countColumn, "count")
    };
    takeRestInOrder(columns, oneEach ? 2 : 3);
    unit = columns[0];
    category = columns[1];
    count = columns[2];
    notes.accept(
        (source.name() + ": read as a long table, with units in " + quoted(unit))
            + (", categories in " + quoted(category))
            + (oneEach ? " and one token in each row." : " and counts in " + quoted(count) + "."));
    List<Row> spellings =
        source
            .rows()
            .groupBy(source.text(category))
            .count()
            .limit(MOST_CATEGORIES + 1)
            .collectAsList();
    Limits.require(spellings.size(), MOST_CATEGORIES, source.name(), "categories");
    if (spellings.isEmpty()) {
      throw source.error("it has no rows.");
    }
    rows = spellings.stream().mapToLong(row -> row.getLong(1)).sum();
    categories = spellings.stream().map(this::name).distinct().sorted().toList();
    Map<String, Integer> byName = Names.places(categories);
    spellings.forEach(row -> places.put(row.getString(0), byName.get(name(row))));
  }

  private String name(Row spelling) {
    return Source.requireName(source.name(), "category", Source.clean(spelling.getString(0)));
  }

  private int named(@Nullable String given, String usual) {
    return given == null ? Names.indexOf(source.header(), usual) : source.require(given);
  }

  private void takeRestInOrder(int[] columns, int wanted) {
    List<Integer> free = new ArrayList<>();
    for (int column = 0; column < source.header().size(); column++) {
      free.add(column);
    }
    for (int role = 0; role < wanted; role++) {
      if (columns[role] != NONE && !free.remove(Integer.valueOf(columns[role]))) {
        throw source.error("the units, the categories and the counts need a column each.");
      }
    }
    for (int role = 0; role < wanted; role++) {
      if (columns[role] == NONE) {
        if (source.header().size() != wanted) {
          throw source.error(
              "on Spark the counts must be a long table, with a row for each cell. Name its columns"
                  + " with --id-column, --category-column and --count-column. They are "
                  + Names.some(source.header())
                  + ".");
        }
        columns[role] = free.remove(0);
      }
    }
  }

  private String quoted(int column) {
    return Names.quote(source.header().get(column));
  }

  String unitColumn() {
    return source.header().get(unit);
  }

  /** Returns rows of unit, category and count, with each unit's in one partition. */
  JavaRDD<Row> byUnit(int partitions) {
    Column tokens;
    if (count == NONE) {
      tokens = functions.lit(1L);
    } else {
      tokens =
          source.holdsIntegers(count)
              ? source.column(count).cast(DataTypes.LongType)
              : source.text(count);
    }
    return source
        .rows()
        .select(source.ids(unit).as("unit"), source.text(category), tokens)
        .repartition(partitions, functions.col("unit"))
        .javaRDD();
  }
}
