package dev.covlda.io.internal.input.sheet;

import dev.covlda.io.internal.input.Limits;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.source.Zip;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Streams an xlsx workbook, strict or transitional, by ECMA-376. The light libraries refuse ISO
 * dates and workbooks without styles, and lose a formula's empty text.
 */
final class Xlsx {
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final Source source;
  private final Zip zip;
  private final List<String> strings = new ArrayList<>();
  private final List<NumberStyle> styles = new ArrayList<>();
  private boolean from1904;

  /** A part that another refers to, and the last word of the reference's type. */
  private record Part(String name, String type) {}

  Xlsx(Source source, Zip zip) {
    this.source = source;
    this.zip = zip;
  }

  List<Sheet> sheets() {
    String workbook =
        partsOf("").values().stream()
            .filter(part -> part.type.equals("officeDocument"))
            .findFirst()
            .orElseThrow()
            .name;
    Map<String, Part> parts = partsOf(workbook);
    for (Part part : parts.values()) {
      if (part.type.equals("sharedStrings") && zip.has(part.name)) {
        readStrings(new Xml(source, zip, part.name));
      } else if (part.type.equals("styles") && zip.has(part.name)) {
        readStyles(new Xml(source, zip, part.name));
      }
    }
    List<Sheet> sheets = new ArrayList<>();
    Xml xml = new Xml(source, zip, workbook);
    while (xml.next(1)) {
      if (xml.name().equals("workbookPr")) {
        from1904 |= xml.attribute("date1904", "").matches("1|true");
      } else if (xml.name().equals("sheet")) {
        Part part = parts.get(xml.attribute("id", ""));
        if (part != null && part.type.equals("worksheet")) {
          sheets.add(
              new Sheet(
                  unescaped(xml.attribute("name", "")),
                  xml.attribute("state", "visible").equals("visible"),
                  () -> new Rows(new Xml(source, zip, part.name))));
        }
      }
    }
    xml.finish();
    return sheets;
  }

  /** Returns the parts to which a part refers, by their ids. The empty name is the package. */
  private Map<String, Part> partsOf(String owner) {
    String folder = owner.substring(0, owner.lastIndexOf('/') + 1);
    Xml xml =
        new Xml(
            source, zip, stored(folder + "_rels/" + owner.substring(folder.length()) + ".rels"));
    Map<String, Part> parts = new LinkedHashMap<>();
    while (xml.find("Relationship", 1)) {
      String type = xml.attribute("Type", "").replaceFirst(".*/", "");
      if (type.matches("officeDocument|worksheet|sharedStrings|styles")) {
        String target = xml.attribute("Target", "").replace('\\', '/').replace(" ", "%20");
        String name = URI.create("/" + folder).resolve(target).getPath().substring(1);
        parts.put(xml.attribute("Id", ""), new Part(stored(name), type));
      }
    }
    xml.finish();
    return parts;
  }

  /** The names of parts ignore case. */
  private String stored(String name) {
    return zip.has(name)
        ? name
        : zip.names().stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
  }

  private void readStrings(Xml xml) {
    while (xml.find("si", 1)) {
      strings.add(richText(xml));
    }
    xml.finish();
  }

  /** Joins the runs of a string, without their phonetic readings. */
  private static String richText(Xml xml) {
    StringBuilder text = new StringBuilder();
    int string = xml.depth();
    while (xml.next(string)) {
      if (xml.name().equals("t")) {
        xml.appendText(text);
      } else if (xml.name().equals("rPh")) {
        xml.skip();
      }
    }
    return unescaped(text.toString());
  }

  private static String unescaped(String text) {
    return !text.contains("_x")
        ? text
        : ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        String.valueOf((char) Integer.parseInt(code.group(1), 16))));
  }

  private void readStyles(Xml xml) {
    Map<Integer, String> codes = new HashMap<>();
    while (xml.next(1)) {
      String list = xml.name();
      while (list.equals("numFmts") && xml.find("numFmt", 2)) {
        codes.put(Integer.valueOf(xml.attribute("numFmtId", "0")), xml.attribute("formatCode", ""));
      }
      while (list.equals("cellXfs") && xml.find("xf", 2)) {
        int id = Integer.parseInt(xml.attribute("numFmtId", "0"));
        styles.add(NumberStyle.of(id, codes.get(id)));
      }
    }
    xml.finish();
  }

  private final class Rows implements Grid {
    private final Xml xml;
    private long number;
    private boolean ended;

    Rows(Xml xml) {
      this.xml = xml;
    }

    @Override
    public @Nullable Line next() {
      if (ended) {
        return null;
      } else if (!xml.find("row", 1)) {
        ended = true;
        xml.finish();
        return null;
      }
      String stated = xml.attribute("r", "");
      number = stated.isEmpty() ? number + 1 : Long.parseLong(stated);
      Limits.require(number, Limits.SHEET_HEIGHT, source.toString(), "rows in a sheet");
      List<String> cells = new ArrayList<>();
      int row = xml.depth();
      long characters = 0;
      while (xml.find("c", row)) {
        String address = xml.attribute("r", "");
        int column = columnOf(address, cells.size());
        while (cells.size() <= column) {
          cells.add("");
        }
        cells.set(column, cell(address));
        characters += cells.get(column).length();
        if (characters > Limits.ROW_LENGTH) {
          throw Limits.exceeded(
              Limits.ROW_LENGTH, source + ", row " + number, "characters in one row");
        }
      }
      return new Line(number, cells);
    }

    /** A cell without an address follows the one before. */
    private int columnOf(String address, int following) {
      int column = address.isEmpty() ? following + 1 : 0;
      for (int i = 0;
          i < address.length() && address.charAt(i) >= 'A' && column <= Limits.SHEET_WIDTH;
          i++) {
        column = 26 * column + (Character.toUpperCase(address.charAt(i)) - 'A' + 1);
      }
      if (column > Limits.SHEET_WIDTH) {
        throw Limits.exceeded(Limits.SHEET_WIDTH, source.toString(), "columns in a sheet");
      }
      return column - 1;
    }

    private String cell(String address) {
      String type = xml.attribute("t", "n");
      int style = Integer.parseInt(xml.attribute("s", "0"));
      String value = null;
      boolean formula = false;
      int cell = xml.depth();
      while (xml.next(cell)) {
        formula |= xml.name().equals("f");
        if (xml.name().equals("is")) {
          value = richText(xml);
          type = "inlineStr";
        } else if (xml.name().equals("v") && value == null) {
          value = xml.appendText(new StringBuilder()).toString();
        } else {
          xml.skip();
        }
      }
      if (value == null || value.isBlank()) {
        if (formula && (value == null || !type.matches("str|inlineStr"))) {
          throw source.error(
              (address.isEmpty() ? "row " + number : "cell " + Names.quote(address))
                  + " has a formula without its value. Open the workbook in a spreadsheet and save it again.");
        }
        return "";
      }
      return switch (type) {
        case "s" -> strings.get(Integer.parseInt(value.strip()));
        case "str" -> unescaped(value);
        case "inlineStr", "e" -> value;
        case "b" -> Spelling.truth(value.strip().matches("1|true"));
        case "d" -> value.strip().replaceFirst("T00:00(:00(\\.0+)?)?Z?$", "");
        case "n" ->
            (style < styles.size() ? styles.get(style) : NumberStyle.GENERAL)
                .spell(Double.parseDouble(value), from1904);
        default -> throw new IllegalStateException("a cell of the type " + type);
      };
    }
  }
}
