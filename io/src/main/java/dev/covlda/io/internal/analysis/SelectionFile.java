package dev.covlda.io.internal.analysis;

import dev.covlda.internal.predict.Selection;
import dev.covlda.io.internal.output.CsvOutput;
import java.nio.file.Path;
import java.util.List;

/** Writes select.csv. */
public final class SelectionFile {
  public static final String NAME = "select.csv";

  private SelectionFile() {}

  public static void write(Selection selection, Path file) {
    CsvOutput.write(
        file,
        List.of("clusters", "score", "se", "difference", "difference_se", "recommended"),
        csv -> {
          for (Selection.Row row : selection.rows()) {
            csv.number((long) row.clusters()).number(row.score()).number(row.error());
            csv.number(row.difference()).number(row.differenceError());
            csv.flag(row.clusters() == selection.recommended()).endRow();
          }
        });
  }
}
