package dev.covlda.io.internal.report;

import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Reads a table with the columns {@code cluster} and {@code name}. Other columns are ignored. */
public final class ClusterNames {
  private static final String PREFIX = "cluster_";

  private ClusterNames() {}

  /** Returns the names that are not blank, by cluster numbered from 0. */
  public static Map<Integer, String> read(Path file, int clusters) {
    return Reading.run(
        new InputSettings(),
        reading -> read(Table.open(reading.open("names", file), null, "--names"), clusters));
  }

  private static Map<Integer, String> read(Table table, int clusters) {
    int clusterColumn = Names.indexOf(table.header(), "cluster");
    int nameColumn = Names.indexOf(table.header(), "name");
    if (clusterColumn < 0 || nameColumn < 0) {
      throw table
          .source()
          .error(
              "the header is "
                  + Names.some(table.header())
                  + ". Start the file with the line cluster,name and go on like 1,Ridge.");
    }
    Map<Integer, String> names = new TreeMap<>();
    Set<Integer> seen = new HashSet<>();
    for (Row row = table.next(); row != null; row = table.next()) {
      String cell = row.text(clusterColumn);
      String digits = cell.startsWith(PREFIX) ? cell.substring(PREFIX.length()) : cell;
      int number = digits.matches("[0-9]{1,9}") ? Integer.parseInt(digits) : 0;
      if (number < 1 || number > clusters) {
        throw table.error(
            row,
            clusterColumn,
            Names.quote(cell) + " is not a cluster. Give a number from 1 to " + clusters + ".");
      }
      if (!seen.add(number)) {
        throw table.error(
            row, clusterColumn, "cluster " + number + " is listed twice. Remove one of its rows.");
      }
      if (!row.isBlank(nameColumn)) {
        names.put(number - 1, Compact.name(row.text(nameColumn)));
      }
    }
    return names;
  }
}
