package dev.covlda.io.internal.report;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.analysis.SelectionFile;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Table;
import dev.covlda.io.internal.output.FileErrors;
import dev.covlda.io.internal.output.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What {@code select} wrote.
 *
 * @param rows those of select.csv, under its column names
 * @param checksums those of its input files; empty when select.json is not beside it
 */
public record HeldOutCurve(List<Json> rows, Map<String, String> checksums) {
  private static final String RECORD = "select.json";

  public static boolean isIn(Path folder) {
    return Files.isRegularFile(folder.resolve(SelectionFile.NAME));
  }

  /** Reads a folder of {@code select}, or its select.csv. */
  public static HeldOutCurve read(Path path) {
    if (!Files.isRegularFile(path) && !isIn(path)) {
      throw new InputException(
          path + " holds no select.csv. Give --select the --out folder of covlda select.");
    }
    Path file = isIn(path) ? path.resolve(SelectionFile.NAME) : path;
    List<Json> rows =
        Reading.run(
            new InputSettings(),
            reading -> rows(Table.open(reading.open("select", file), null, "--select")));
    return new HeldOutCurve(rows, checksums(file.resolveSibling(RECORD)));
  }

  private static List<Json> rows(Table table) {
    table.requireRows();
    List<Json> rows = new ArrayList<>();
    for (Row row = table.next(); row != null; row = table.next()) {
      Json json = new Json().put("recommended", row.is(table.column("recommended"), "true"));
      for (String name : List.of("clusters", "score", "difference", "difference_se")) {
        String cell = row.text(table.column(name));
        try {
          // One unit gives no standard error.
          boolean undefined = name.equals("difference_se") && cell.equals("NA");
          json.put(name, undefined ? 0 : Double.parseDouble(cell));
        } catch (NumberFormatException e) {
          throw table.error(
              row,
              table.column(name),
              Names.quote(cell) + " is not a number. Use the file as covlda select wrote it.");
        }
      }
      rows.add(json);
    }
    return rows;
  }

  private static Map<String, String> checksums(Path record) {
    try {
      return Files.exists(record)
          ? Json.parse(Files.readString(record)).texts("checksums")
          : Map.of();
    } catch (IOException e) {
      throw FileErrors.cannot("read", record, e);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          record + " is damaged (" + e.getMessage() + "). Run covlda select again.", e);
    }
  }

  Json json(Map<String, String> fitChecksums) {
    boolean otherData = !checksums.isEmpty() && !checksums.equals(fitChecksums);
    return new Json().put("rows", rows).put("otherData", otherData);
  }
}
