package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Rows;
import dev.covlda.io.internal.input.table.TabbedLines;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file of names, one on each line, perhaps under a header or after row numbers.
 *
 * @param types the feature types that Cell Ranger lists beside genes; else empty
 */
public record NameList(Source source, List<String> names, List<String> types) {
  private static final Pattern HEADER =
      Pattern.compile(
          "(word|term|token|vocab|vocabulary|feature|gene|species|taxon|otu|item|category|barcode|cell|sample|unit|doc|document|name|id|symbol)s?(id|name)?s?|x|v1");
  private static final Pattern NUMBERED = Pattern.compile("\"?(\\d{1,9})\"?(?:[,;\t]| +) *(\\S.*)");

  /** Reads a list of categories or of units. */
  public static NameList read(Source source, boolean categories) {
    // 10x gives a gene's id and then its symbol, which is what people know it by.
    boolean genes =
        categories
            && String.valueOf(source.path().getFileName())
                .matches(".*(genes|features)\\.tsv(\\.gz)?");
    List<String> names = new ArrayList<>();
    List<String> types = new ArrayList<>();
    List<String> starts = new ArrayList<>();
    Rows lines = new TabbedLines(source);
    long blankLine = 0;
    for (Row line = lines.next(); line != null; line = lines.next()) {
      String name = line.text(genes && !line.isBlank(1) ? 1 : 0);
      if (name.isEmpty() && (line.line() > 1 || line.isBlank(1))) {
        blankLine = blankLine == 0 ? line.line() : blankLine;
      } else if (blankLine > 0) {
        throw source.error(
            blankLine,
            "the name is blank, which would shift all that follow. Fill it in or remove the line.");
      } else {
        names.add(name);
        starts.add(genes || line.isBlank(1) ? name : name + "\t" + line.text(1));
        if (genes && !line.isBlank(2)) {
          types.add(line.text(2));
        }
      }
    }
    List<String> bare = withoutRowNumbers(starts, categories, source);
    if (bare == null && names.contains("")) {
      throw source.error(
          1,
          "the name is blank, which would shift all that follow. Fill it in or remove the line.");
    }
    boolean typed = types.size() == names.size() && types.contains(FeatureTypes.GENES);
    return new NameList(
        source, bare == null ? unquoted(names) : bare, typed && bare == null ? types : List.of());
  }

  /** Returns the names of a list that R or pandas wrote with its row numbers; else null. */
  private static @Nullable List<String> withoutRowNumbers(
      List<String> lines, boolean categories, Source source) {
    int header = lines.isEmpty() || NUMBERED.matcher(lines.get(0)).matches() ? 0 : 1;
    List<String> numbers = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (String line : lines.subList(header, lines.size())) {
      Matcher parts = NUMBERED.matcher(line);
      // "1 North Wood" is a name, and so is a unit called "1 North".
      if (!parts.matches()
          || (line.matches("\\d+ .*") && (!categories || parts.group(2).contains(" ")))) {
        return null;
      }
      numbers.add(parts.group(1));
      names.add(parts.group(2));
    }
    if (names.size() < 2 || !Axis.areRowNumbers(numbers)) {
      return null;
    }
    source.note(
        "left out the row numbers"
            + (header == 0 ? "." : " and the header, " + Names.quote(lines.get(0)) + "."));
    return names.stream().map(name -> unquoted(List.of(name)).get(0)).toList();
  }

  private static List<String> unquoted(List<String> names) {
    return names.stream()
            .allMatch(name -> name.length() > 2 && name.startsWith("\"") && name.endsWith("\""))
        ? names.stream()
            .map(name -> Cells.clean(name.substring(1, name.length() - 1).replace("\"\"", "\"")))
            .toList()
        : names;
  }

  /** Returns whether the first name is a word with which people head such a list. */
  boolean mayHaveHeader() {
    // pandas heads a nameless column 0.
    return names.size() > 1
        && (HEADER.matcher(Cells.key(names.get(0))).matches()
            || (names.get(0).equals("0") && names.stream().skip(1).allMatch(Cells::isWord)));
  }

  NameList withoutHeader(String advice) {
    source.note(
        "took the first line, " + Names.some(names.subList(0, 1)) + ", as a header." + advice);
    return new NameList(
        source,
        names.subList(1, names.size()),
        types.isEmpty() ? types : types.subList(1, types.size()));
  }

  /** Returns whether there is a name for each of so many, apart from a header. */
  boolean fits(int size) {
    return names.size() == size || (names.size() == size + 1 && mayHaveHeader());
  }

  /** Returns one name for each of so many units or categories, or refuses. */
  public NameList fitted(int size, String what, Source counts) {
    if (!fits(size)) {
      throw source.error(
          ("it has " + Names.amount(names.size(), "name") + ", but " + counts + " has ")
              + (Names.amount(size, what) + ". Give one name on each line, with no header."));
    }
    return names.size() == size ? this : withoutHeader("");
  }
}
