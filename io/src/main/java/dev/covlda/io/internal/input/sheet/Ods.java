package dev.covlda.io.internal.input.sheet;

import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.source.Zip;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Streams an OpenDocument spreadsheet. A row or a cell may say that it repeats a million times, so
 * blank ones are never spelt out, and the others count towards the limits.
 */
final class Ods {
  private static final String CONTENT = "content.xml";
  private static final double MILLISECONDS_PER_DAY = 86_400_000;

  private final Source source;
  private final Zip zip;

  Ods(Source source, Zip zip) {
    this.source = source;
    this.zip = zip;
  }

  List<Sheet> sheets() {
    List<Sheet> sheets = new ArrayList<>();
    Set<String> hiddenStyles = new HashSet<>();
    String style = "";
    Xml xml = new Xml(source, zip, CONTENT);
    while (xml.next(1)) {
      if (xml.name().equals("style")) {
        style = xml.attribute("name", "");
      } else if (xml.name().equals("table-properties")
          && xml.attribute("display", "").equals("false")) {
        hiddenStyles.add(style);
      } else if (xml.name().equals("table")) {
        int place = sheets.size();
        sheets.add(
            new Sheet(
                xml.attribute("name", ""),
                !hiddenStyles.contains(xml.attribute("style-name", "")),
                () -> new Rows(place)));
        xml.skip();
      }
    }
    xml.finish();
    return sheets;
  }

  private final class Rows implements Grid {
    private final Xml xml = new Xml(source, zip, CONTENT);
    private final int table;
    private List<String> cells = List.of();
    private long number;
    private long repeats;
    private long unpacked;

    Rows(int place) {
      for (int passed = 0; xml.find("table", 1) && passed < place; passed++) {
        xml.skip();
      }
      table = xml.depth();
    }

    @Override
    public @Nullable Line next() {
      while (repeats == 0) {
        if (!xml.find("table-row", table)) {
          return null;
        }
        long times = times("number-rows-repeated");
        long characters = readCells();
        if (cells.isEmpty()) {
          number += times;
        } else {
          Limits.require(number + times, Limits.SHEET_HEIGHT, source.toString(), "rows in a sheet");
          unpacked += times * characters;
          Limits.require(unpacked, Limits.UNPACKED_BYTES, source.toString(), "unpacked bytes");
          repeats = times;
        }
      }
      repeats--;
      return new Line(++number, cells);
    }

    private long times(String attribute) {
      return Math.max(
          1, Math.min(Long.parseLong(xml.attribute(attribute, "1")), Integer.MAX_VALUE));
    }

    /** Reads a row's cells, and returns its length as delimited text. */
    private long readCells() {
      cells = new ArrayList<>();
      long width = 0;
      long characters = 0;
      int row = xml.depth();
      while (xml.next(row)) {
        long times = times("number-columns-repeated");
        String cell = cell();
        if (!cell.isEmpty()) {
          characters += times * cell.length();
          Limits.require(
              width + times, Limits.SHEET_WIDTH, source.toString(), "columns in a sheet");
          Limits.require(characters, Limits.ROW_LENGTH, source.toString(), "characters in one row");
          cells.addAll(Collections.nCopies((int) width - cells.size(), ""));
          cells.addAll(Collections.nCopies((int) times, cell));
        }
        width += times;
      }
      return characters + cells.size();
    }

    private String cell() {
      String type = xml.attribute("value-type", "string");
      String value =
          xml.attribute(type.matches("float|percentage|currency") ? "value" : type + "-value", "");
      String shown = shown();
      if (value.isEmpty()) {
        return shown;
      }
      return switch (type) {
        case "string" -> value;
        case "boolean" -> Spelling.truth(value.equalsIgnoreCase("true"));
        case "date" -> value.replaceFirst("T00:00:00$", "");
        case "time" -> Spelling.number(Duration.parse(value).toMillis() / MILLISECONDS_PER_DAY);
        default -> {
          // The id 7 may be shown as 007, and a formula that failed has the value 0.
          String number = Spelling.number(Double.parseDouble(value));
          boolean padded = shown.startsWith("0") && shown.replaceFirst("^0+", "").equals(number);
          yield padded || shown.matches("#[A-Z].*|Err:\\d+") ? shown : number;
        }
      };
    }

    /** Returns a cell's paragraphs, without its comments and drawings. */
    private String shown() {
      StringBuilder text = new StringBuilder();
      int cell = xml.depth();
      while (xml.next(cell)) {
        if (!xml.name().equals("p")) {
          xml.skip();
          continue;
        }
        text.append(text.isEmpty() ? "" : "\n");
        int paragraph = xml.depth();
        while (xml.next(paragraph, text)) {
          switch (xml.name()) {
            case "s" -> {
              xml.requireRoom(text, times("c"));
              text.append(" ".repeat((int) times("c")));
            }
            case "tab" -> text.append('\t');
            case "line-break" -> text.append('\n');
            case "annotation", "note" -> xml.skip();
            default -> {}
          }
        }
      }
      return text.toString();
    }
  }
}
