package dev.covlda.io.internal.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Writes a CSV file atomically, with text that a spreadsheet will not run as a formula.
 *
 * <pre>{@code
 * CsvOutput.write(file, List.of("unit", "mean"), csv -> csv.text("a").number(0.5).endRow());
 * }</pre>
 */
public final class CsvOutput {
  private static final Pattern SIGNED_NUMBER =
      Pattern.compile("[+-](\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  private final CsvWriter writer;
  private final List<String> row = new ArrayList<>();

  private CsvOutput(CsvWriter writer) {
    this.writer = writer;
  }

  public static void write(Path file, List<String> header, Consumer<CsvOutput> rows) {
    AtomicFile.writeText(file, out -> write(out, header, rows));
  }

  /** Writes a table and flushes it, leaving the writer open. */
  static void write(Writer out, List<String> header, Consumer<CsvOutput> rows) throws IOException {
    CsvWriter writer = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    CsvOutput csv = new CsvOutput(writer);
    header.forEach(csv::text);
    csv.endRow();
    rows.accept(csv);
    writer.flush();
  }

  /** Returns {@code first, cluster_1, cluster_2, ...}. */
  public static List<String> clusterHeader(String first, int clusters) {
    List<String> header = new ArrayList<>(List.of(first));
    for (int cluster = 1; cluster <= clusters; cluster++) {
      header.add("cluster_" + cluster);
    }
    return header;
  }

  /** Adds text, behind an apostrophe where a spreadsheet would take it for a formula. */
  public CsvOutput text(String text) {
    return add(guarded(text));
  }

  static String guarded(String text) {
    return looksLikeFormula(text) ? "'" + text : text;
  }

  /** Adds the shortest digits that read back as the value; NaN is written NA. */
  public CsvOutput number(double value) {
    return add(Double.isFinite(value) ? NumberOutput.toString(value, true) : nonFinite(value));
  }

  /** Adds a number with the seven or so digits of a float. */
  public CsvOutput number(float value) {
    return add(Float.isFinite(value) ? NumberOutput.toString(value, true) : nonFinite(value));
  }

  public CsvOutput number(long value) {
    return add(Long.toString(value));
  }

  public CsvOutput flag(boolean value) {
    return add(Boolean.toString(value));
  }

  public void endRow() {
    writer.writeRecord(row);
    row.clear();
  }

  private CsvOutput add(String field) {
    row.add(field);
    return this;
  }

  private static String nonFinite(double value) {
    if (Double.isNaN(value)) {
      return "NA";
    }
    return value > 0 ? "Inf" : "-Inf";
  }

  private static boolean looksLikeFormula(String text) {
    String visible = text.stripLeading();
    return !visible.isEmpty()
        && "=+-@".indexOf(visible.charAt(0)) >= 0
        && !SIGNED_NUMBER.matcher(visible).matches();
  }
}
