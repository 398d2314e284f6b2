package dev.covlda.io.internal.input.table;

import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an xlsx workbook, each cell spelt as a CSV file would have it. */
final class SheetRows implements Rows {
  private final Source source;
  private final Row row;
  private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
  private final Map<String, Boolean> dateFormats = new HashMap<>();

  SheetRows(Source source, @Nullable String sheetName, String flag) {
    this.source = source;
    row = new Row(source);
    try {
      var file = source.seekable().toFile();
      try (ZipFile zip = new ZipFile(file)) {
        checkParts(zip);
      }
      ReadableWorkbook workbook = new ReadableWorkbook(file, new ReadingOptions(true, true));
      source.reading().atEnd(() -> source.close(workbook));
      rows = choose(workbook.getSheets().toList(), sheetName, flag).openStream().iterator();
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  private void checkParts(ZipFile zip) {
    long total = 0;
    boolean workbook = false;
    for (ZipEntry entry : Collections.list(zip.entries())) {
      total += Math.min(entry.getSize(), Limits.UNPACKED_BYTES + 1);
      Limits.require(total, Limits.UNPACKED_BYTES, source.toString(), "unpacked bytes");
      workbook |= entry.getName().matches("(?i).*workbook\\d*\\.xml");
    }
    if (!workbook) {
      throw source.error(
          "this is a zip archive, but not an xlsx workbook. Unpack it, or save it as xlsx or CSV.");
    }
  }

  private Sheet choose(List<Sheet> sheets, @Nullable String name, String flag) throws IOException {
    List<String> names = sheets.stream().map(Sheet::getName).toList();
    if (name != null) {
      int index = Names.indexOf(names, name);
      if (index < 0) {
        throw source.error(
            "there is no sheet "
                + Names.quote(name)
                + ". The sheets are "
                + Names.some(names, 20)
                + ".");
      }
      return sheets.get(index);
    }
    for (Sheet sheet : sheets) {
      if (sheet.getVisibility() == SheetVisibility.VISIBLE
          && (sheets.size() == 1 || holdsTable(sheet))) {
        if (sheets.size() > 1) {
          source.note(
              "read the sheet "
                  + Names.quote(sheet.getName())
                  + " of "
                  + Names.some(names)
                  + ". "
                  + flag
                  + " chooses another.");
        }
        return sheet;
      }
    }
    throw source.error(
        "no visible sheet holds a table. Choose one of "
            + Names.some(names, 20)
            + " with "
            + flag
            + ".");
  }

  /** Passes over empty sheets, and covers with a line or two of text. */
  private static boolean holdsTable(Sheet sheet) throws IOException {
    try (var content = sheet.openStream()) {
      return content
              .filter(
                  cells ->
                      cells.stream().filter(c -> c != null && c.getType() != CellType.EMPTY).count()
                          > 1)
              .limit(2)
              .count()
          == 2;
    }
  }

  @Override
  public @Nullable Row next() {
    try {
      if (!rows.hasNext()) {
        return null;
      }
      var cells = rows.next();
      row.start(cells.getRowNum());
      for (Cell cell : cells) {
        row.add(cell == null ? "" : spell(cell));
      }
      return row;
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  private String spell(Cell cell) {
    Object value = cell.getValue();
    if (cell.getType() == CellType.ERROR) {
      return cell.getRawValue() == null ? "#ERROR!" : cell.getRawValue();
    } else if (value == null && cell.getType() == CellType.FORMULA) {
      throw source.error(
          "cell "
              + cell.getAddress()
              + " has a formula without its value. Open the workbook in a spreadsheet and save it again.");
    } else if (value instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    } else if (value instanceof BigDecimal number) {
      return spellNumber(cell, number.doubleValue());
    }
    return value == null ? "" : value.toString();
  }

  private String spellNumber(Cell cell, double number) {
    String format = cell.getDataFormatString() == null ? "" : cell.getDataFormatString();
    if (isDate(cell.getDataFormatId(), format)) {
      LocalDateTime time = cell.asDate().plusNanos(500_000_000).truncatedTo(ChronoUnit.SECONDS);
      return time.toLocalTime().equals(LocalTime.MIDNIGHT)
          ? time.toLocalDate().toString()
          : time.toString();
    }
    if (number != (long) number) {
      // A fourth decimal keeps 1.234 from ever being taken for thousands.
      String text = Double.toString(number);
      return DecimalMark.isAmbiguous(text) ? text + "0" : text;
    }
    String digits = Long.toString((long) number);
    // The format 000 shows the id 7 as 007.
    boolean padded = number >= 0 && format.length() > digits.length() && format.matches("0+");
    return padded ? format.substring(digits.length()) + digits : digits;
  }

  private boolean isDate(@Nullable Integer id, String format) {
    boolean builtIn = id != null && ((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31));
    return builtIn
        || dateFormats.computeIfAbsent(
            format, f -> f.replaceAll("\"[^\"]*\"|\\[[^]]*]|\\\\.", "").matches("(?i).*[dy].*"));
  }

  private InputException damaged(Exception e) {
    return e instanceof InputException refusal
        ? refusal
        : new InputException(
            source + ": the workbook is cut short or damaged. Save it again, as xlsx or CSV.", e);
  }
}
