package dev.covlda.io.internal.analysis;

import static dev.covlda.io.internal.input.Names.amount;

import dev.covlda.Counts;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.dataset.CountsFile;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Lays a file's counts out as a model's are: by name, or by position where one side has no names.
 *
 * @param path what messages call the counts
 * @param warn told of whatever is left out or assumed
 */
public record Matching(String path, CountsFile file, Consumer<String> warn) {
  private static final Predicate<String> DIGITS = Pattern.compile("\\d+").asMatchPredicate();

  /** Matches the counts that a fit holds. */
  public static Matching of(Path fit, Counts counts, Consumer<String> warn) {
    return new Matching(fit.toString(), new CountsFile(counts, true, true, List.of()), warn);
  }

  /** Returns the file's units, in their own order, over the model's categories. */
  public Counts toCategories(List<String> categories) {
    List<String> units = file.counts().unitNames();
    return rebuild(inPlace(units), units, categories);
  }

  /** Returns the file's counts over the units and categories of a fitted table. */
  public Counts toTable(Counts fitted) {
    Counts counts = file.counts();
    int[] place = unitPlaces(fitted.unitNames());
    reportUnknown(place, counts.unitNames(), counts::unitTotal, "unit");
    int[] source = new int[fitted.units()];
    Arrays.fill(source, -1);
    for (int unit = 0; unit < place.length; unit++) {
      if (place[unit] >= 0) {
        source[place[unit]] = unit;
      }
    }
    return rebuild(source, fitted.unitNames(), fitted.categoryNames());
  }

  private int[] unitPlaces(List<String> wanted) {
    List<String> given = file.counts().unitNames();
    if (file.namedUnits()) {
      return namedPlaces(given, wanted, "unit");
    }
    if (given.size() != wanted.size()) {
      throw unnamed(given, wanted, "unit", "--unit-names or an id column");
    }
    return isNumbering(wanted, 1) ? inPlace(given) : byPosition(given, "unit", "the file");
  }

  private int[] categoryPlaces(List<String> wanted) {
    List<String> given = file.counts().categoryNames();
    if (file.namedCategories()) {
      return namedPlaces(given, wanted, "category");
    }
    if (isNumbering(wanted, Integer.parseInt(given.get(0)))) {
      return byName(given, wanted);
    }
    boolean numbersWithGaps =
        !isNumbering(wanted, 0) && !isNumbering(wanted, 1) && wanted.stream().allMatch(DIGITS);
    if (numbersWithGaps && given.size() != wanted.size()) {
      // This is what a file without names leaves in a fit that dropped rare categories.
      warn.accept(
          path + ": the numbers of its categories were taken as the model's names for them.");
      return byName(given, wanted);
    }
    // Fewer is fine: a sparse file never mentions the unused categories at its end.
    if (given.size() > wanted.size()) {
      throw unnamed(given, wanted, "category", "--vocabulary");
    }
    return byPosition(given, "category", "the file");
  }

  /** Returns each given name's place among the wanted ones, or -1. */
  private int[] namedPlaces(List<String> given, List<String> wanted, String noun) {
    int[] places = byName(given, wanted);
    if (Arrays.stream(places).anyMatch(place -> place >= 0)) {
      return places;
    }
    if (given.size() == wanted.size() && (isNumbering(wanted, 0) || isNumbering(wanted, 1))) {
      return byPosition(given, noun, "the model");
    }
    throw new InputException(
        (path + " shares no " + noun + " name with the model. It has " + Names.some(given))
            + (", and the model has " + Names.some(wanted) + ". Use the same names, or add")
            + " --transpose if units are in columns.");
  }

  private int[] byPosition(List<String> given, String noun, String nameless) {
    warn.accept(
        (path + ": " + amount(given.size(), noun) + " matched by position, since " + nameless)
            + " has no names for them.");
    return inPlace(given);
  }

  private InputException unnamed(List<String> given, List<String> wanted, String noun, String fix) {
    return new InputException(
        (path + " has " + amount(given.size(), noun) + " without names, but the model has ")
            + (wanted.size() + ". Name them with " + fix + "."));
  }

  /** A model read from a file without names has numbers in their place. */
  private static boolean isNumbering(List<String> names, int first) {
    return IntStream.range(0, names.size())
        .allMatch(place -> names.get(place).equals(Integer.toString(first + place)));
  }

  private static int[] inPlace(List<String> names) {
    return IntStream.range(0, names.size()).toArray();
  }

  private static int[] byName(List<String> given, List<String> wanted) {
    Object2IntMap<String> places = new Object2IntOpenHashMap<>(wanted.size());
    for (int place = 0; place < wanted.size(); place++) {
      places.put(wanted.get(place), place);
    }
    return given.stream().mapToInt(name -> places.getOrDefault(name, -1)).toArray();
  }

  private void reportUnknown(int[] place, List<String> names, IntUnaryOperator total, String noun) {
    int[] unknown = IntStream.range(0, place.length).filter(index -> place[index] < 0).toArray();
    if (unknown.length > 0) {
      long tokens = Arrays.stream(unknown).map(total).asLongStream().sum();
      warn.accept(
          (path + ": left out " + amount(unknown.length, noun) + " unknown to the model, with ")
              + (amount(tokens, "token") + ": " + Names.some(Names.select(names, unknown)) + "."));
    }
  }

  /** Builds a table whose units are the file's {@code source} units, and empty where that is -1. */
  private Counts rebuild(int[] source, List<String> units, List<String> categories) {
    Counts counts = file.counts();
    int[] place = categoryPlaces(categories);
    reportUnknown(place, counts.categoryNames(), counts::categoryTotal, "category");
    int[] firstCell = new int[source.length + 1];
    int[] category = new int[counts.cells()];
    int[] count = new int[counts.cells()];
    int[] countOf = new int[categories.size()];
    int cells = 0;
    for (int unit = 0; unit < source.length; unit++) {
      int from = source[unit] < 0 ? 0 : counts.firstCell(source[unit]);
      int to = source[unit] < 0 ? 0 : counts.firstCell(source[unit] + 1);
      for (int cell = from; cell < to; cell++) {
        int column = place[counts.category(cell)];
        if (column >= 0) {
          category[cells++] = column;
          countOf[column] = counts.count(cell);
        }
      }
      Arrays.sort(category, firstCell[unit], cells);
      for (int cell = firstCell[unit]; cell < cells; cell++) {
        count[cell] = countOf[category[cell]];
      }
      firstCell[unit + 1] = cells;
    }
    return Counts.wrapSparse(categories.size(), firstCell, category, count)
        .withNames(units, categories);
  }
}
