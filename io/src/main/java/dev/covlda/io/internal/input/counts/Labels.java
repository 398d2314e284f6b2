package dev.covlda.io.internal.input.counts;

import dev.covlda.io.internal.input.Axis;
import dev.covlda.io.internal.input.Axis.Origin;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.source.Reading;
import dev.covlda.io.internal.input.source.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Names units and categories from --unit-names and --vocabulary. */
public final class Labels {
  private final @Nullable NameList vocabulary;
  private final @Nullable NameList unitNames;

  /** Reads the files that the settings name. */
  public Labels(Reading reading) {
    InputSettings settings = reading.settings();
    vocabulary =
        settings.vocabulary == null
            ? null
            : NameList.read(reading.open("vocabulary", settings.vocabulary), true);
    unitNames =
        settings.unitNames == null
            ? null
            : NameList.read(reading.open("unit_names", settings.unitNames), false);
  }

  /** Returns whether the numbers of names fit the counts only with units in columns. */
  public boolean fitOnlyTransposed(RawCounts counts) {
    int rows = counts.rows().size();
    int columns = counts.columns().size();
    if (counts.rows().isNamed()) {
      return false;
    } else if (vocabulary != null) {
      return fitsOnly(vocabulary, rows, columns);
    }
    return unitNames != null && fitsOnly(unitNames, columns, rows);
  }

  private static boolean fitsOnly(NameList list, int size, int other) {
    return list.fits(size) && !list.fits(other);
  }

  /** Names the units and categories of counts whose units are rows. */
  public RawCounts apply(RawCounts counts) {
    RawCounts named =
        unitNames == null
            ? counts
            : counts.withAxes(
                units(unitNames, counts.rows(), "unit", counts.source()), counts.columns());
    if (vocabulary == null) {
      return named;
    } else if (named.columns().isNamed()) {
      return inOrderOf(vocabulary, named);
    }
    // LDA-C does not state its number of categories.
    boolean open =
        named.columns().origin() == Origin.ABSENT && named.units() == RawCounts.Units.ALWAYS_ROWS;
    NameList list =
        open
            ? covering(vocabulary, named)
            : vocabulary.fitted(named.columns().size(), "category", named.source());
    named.cells().widen(list.names().size());
    return FeatureTypes.nameColumns(named, list.names(), list.types());
  }

  /** Returns an axis of units with the names of a list. */
  public static Axis units(NameList list, Axis axis, String what, Source counts) {
    return Axis.named(distinct(list.fitted(axis.size(), what, counts).names(), list.source()));
  }

  private static RawCounts inOrderOf(NameList vocabulary, RawCounts counts) {
    Map<String, Integer> places = Names.places(counts.columns().names());
    boolean header =
        vocabulary.fits(places.size())
            && vocabulary.mayHaveHeader()
            && !places.containsKey(vocabulary.names().get(0));
    List<String> names =
        madeDistinct(
            (header ? vocabulary.withoutHeader("") : vocabulary).names(), vocabulary.source());
    Set<String> listed = new HashSet<>(names);
    List<String> unknown =
        counts.columns().names().stream().filter(name -> !listed.contains(name)).toList();
    if (!unknown.isEmpty()) {
      throw vocabulary
          .source()
          .error(
              "it lacks "
                  + Names.some(unknown)
                  + " of "
                  + counts.source()
                  + ", which names its own categories. Add them, or leave out --vocabulary.");
    }
    counts
        .cells()
        .selectColumns(names.stream().mapToInt(name -> places.getOrDefault(name, -1)).toArray());
    return counts.withAxes(counts.rows(), Axis.named(names));
  }

  /** The last names may be unused, so their number cannot always show a header. */
  private static NameList covering(NameList vocabulary, RawCounts counts) {
    Source source = vocabulary.source();
    Boolean header = source.reading().settings().header;
    int used = counts.columns().size();
    int spare = vocabulary.names().size() - used;
    if (header == null && spare > 0) {
      String first = Names.quote(vocabulary.names().get(0));
      if (spare > 1 && vocabulary.mayHaveHeader()) {
        throw source.error(
            "the first line, "
                + first
                + ", may be a header or the name of category 0. Give --header or --no-header.");
      } else if (spare == 1 && !vocabulary.mayHaveHeader()) {
        source.note(
            "the last name is never used. If the first line, "
                + first
                + ", is a header, give --header.");
      }
      header = vocabulary.mayHaveHeader();
    }
    NameList list =
        Boolean.TRUE.equals(header) && spare >= 0
            ? vocabulary.withoutHeader(" --no-header says otherwise.")
            : vocabulary;
    if (list.names().size() < used) {
      throw source.error(
          ("it has "
                  + Names.amount(list.names().size(), "name")
                  + ", but "
                  + counts.source()
                  + " uses category ")
              + ((used - 1) + ". LDA-C numbers categories from 0. Is this the right vocabulary?"));
    }
    return list;
  }

  /** Refuses ids that repeat. */
  public static List<String> distinct(List<String> ids, Source source) {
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
