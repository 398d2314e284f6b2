package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Axis.Origin;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.source.Source;
import dev.covlda.io.internal.input.table.Cells;
import dev.covlda.io.internal.input.table.Row;
import dev.covlda.io.internal.input.table.Rows;
import dev.covlda.io.internal.input.table.TabbedLines;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Files of names, one on each line: --vocabulary, --unit-names, and those of a 10x folder. */
public final class Labels {
  private final @Nullable Listed vocabulary;
  private final @Nullable Listed unitNames;

  private record Listed(Source source, List<String> names) {}

  /** Reads the files that the settings name. */
  public Labels(Reading reading) {
    InputSettings settings = reading.settings();
    vocabulary =
        settings.vocabulary == null
            ? null
            : read(reading.open("vocabulary", settings.vocabulary), true);
    unitNames =
        settings.unitNames == null
            ? null
            : read(reading.open("unit_names", settings.unitNames), false);
  }

  /** Returns whether the numbers of names fit the counts only with units in columns. */
  public boolean fitOnlyTransposed(RawCounts counts) {
    int rows = counts.rows().size();
    int columns = counts.columns().size();
    return rows != columns
        && !counts.rows().isNamed()
        && (vocabulary == null
            ? unitNames != null && unitNames.names.size() == columns
            : vocabulary.names.size() == rows);
  }

  /** Names the units and categories of counts whose units are rows. */
  public RawCounts apply(RawCounts counts) {
    Axis units =
        unitNames == null
            ? counts.rows()
            : fitting(unitNames, counts.rows(), "unit", counts.source());
    return counts.withAxes(
        units, vocabulary == null ? counts.columns() : categories(vocabulary, counts));
  }

  private static Axis categories(Listed vocabulary, RawCounts counts) {
    Axis found = counts.columns();
    List<String> names = vocabulary.names;
    if (found.isNamed()) {
      Map<String, Integer> listed = Names.places(names);
      List<String> unknown =
          found.names().stream().filter(name -> !listed.containsKey(name)).toList();
      if (!unknown.isEmpty()) {
        throw vocabulary.source.error(
            "it lacks "
                + Names.some(unknown)
                + " of "
                + counts.source()
                + ", which names its own categories. Add them, or leave out --vocabulary.");
      }
      Map<String, Integer> places = Names.places(found.names());
      counts
          .cells()
          .selectColumns(names.stream().mapToInt(name -> places.getOrDefault(name, -1)).toArray());
    } else if (found.origin() == Origin.ABSENT && counts.units() == RawCounts.Units.ALWAYS_ROWS) {
      // LDA-C does not state its number of categories.
      if (names.size() < found.size()) {
        throw vocabulary.source.error(
            ("it has "
                    + Names.amount(names.size(), "name")
                    + ", but "
                    + counts.source()
                    + " uses category ")
                + ((found.size() - 1)
                    + ". LDA-C numbers categories from 0. Is this the right vocabulary?"));
      }
      counts.cells().widen(names.size());
    } else {
      return fitting(vocabulary, found, "category", counts.source());
    }
    return Axis.named(names);
  }

  static Axis forAxis(Source labels, boolean categories, Axis axis, String what, Source counts) {
    return fitting(read(labels, categories), axis, what, counts);
  }

  private static Axis fitting(Listed listed, Axis axis, String what, Source counts) {
    if (listed.names.size() != axis.size()) {
      throw listed.source.error(
          ("it has " + Names.amount(listed.names.size(), "name") + ", but " + counts + " has ")
              + (Names.amount(axis.size(), what)
                  + ". Give one name on each line, with no header."));
    }
    return Axis.named(listed.names);
  }

  private static Listed read(Source source, boolean categories) {
    List<String> names = new ArrayList<>();
    // 10x gives a gene's id and then its symbol, which is what people know it by.
    boolean genes =
        categories
            && String.valueOf(source.path().getFileName())
                .matches(".*(genes|features)\\.tsv(\\.gz)?");
    Rows lines = new TabbedLines(source);
    long blankLine = 0;
    for (Row line = lines.next(); line != null; line = lines.next()) {
      String name = line.text(genes && !line.isBlank(1) ? 1 : 0);
      if (name.isEmpty()) {
        blankLine = blankLine == 0 ? line.line() : blankLine;
      } else if (blankLine > 0) {
        throw source.error(
            blankLine,
            "the name is blank, which would shift all that follow. Fill it in or remove the line.");
      } else {
        names.add(name);
      }
    }
    if (names.stream()
        .allMatch(name -> name.length() > 2 && name.startsWith("\"") && name.endsWith("\""))) {
      names.replaceAll(
          name -> Cells.clean(name.substring(1, name.length() - 1).replace("\"\"", "\"")));
    }
    return new Listed(source, categories ? madeDistinct(names, source) : distinct(names, source));
  }

  static List<String> distinct(List<String> ids, Source source) {
    List<String> repeated = Names.repeated(ids);
    if (!repeated.isEmpty()) {
      throw source.error("duplicate id " + Names.some(repeated) + ". Give each its own id.");
    }
    return ids;
  }

  /** Gene symbols repeat. Later ones get .1, .2 and so on, as from R's make.unique. */
  static List<String> madeDistinct(List<String> names, Source source) {
    List<String> repeated = Names.repeated(names);
    if (repeated.isEmpty()) {
      return names;
    }
    source.note(
        "the names " + Names.some(repeated) + " repeat, so later ones end in .1, .2 and so on.");
    Set<String> taken = new HashSet<>(names);
    Map<String, Integer> suffixes = new HashMap<>();
    List<String> distinct = new ArrayList<>();
    for (String name : names) {
      String own = name;
      if (suffixes.putIfAbsent(name, 0) != null) {
        do {
          own = name + "." + suffixes.merge(name, 1, Integer::sum);
        } while (!taken.add(own));
      }
      distinct.add(own);
    }
    return distinct;
  }
}
