package dev.covlda.io.internal.checks;

import dev.covlda.RandomTerm;
import dev.covlda.internal.checks.Finding.Kind;
import dev.covlda.internal.checks.Suspect;
import dev.covlda.io.internal.formula.Formula;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import it.unimi.dsi.fastutil.doubles.DoubleOpenHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the columns along which a fit may have left units alike. */
final class Suspects {
  /** Bounds the cost on a table of many columns, for dates and for groupings. */
  private static final int MOST_COLUMNS = 30;

  /** With fewer groups their sd is hard to learn, and a fixed effect of each serves better. */
  private static final int LEAST_RANDOM_LEVELS = 5;

  /** Taken for positions, in any case of letters, when the user names none. */
  private static final List<List<String>> USUAL_COORDINATES =
      List.of(
          List.of("east", "north"),
          List.of("easting", "northing"),
          List.of("longitude", "latitude"),
          List.of("lon", "lat"),
          List.of("long", "lat"),
          List.of("lng", "lat"),
          List.of("x", "y"));

  private final CovariateTable table;
  private final List<String> used;
  private final List<RandomTerm> randomTerms;

  /** Takes the columns that the formula uses, and its random terms. */
  Suspects(CovariateTable table, List<String> used, List<RandomTerm> randomTerms) {
    this.table = table;
    this.used = used;
    this.randomTerms = randomTerms;
  }

  /** Takes the columns that the user named as coordinates, or none. */
  List<Suspect> all(List<String> coordinates) {
    List<Column> axes =
        Stream.concat(Stream.of(coordinates), USUAL_COORDINATES.stream())
            .map(this::numbers)
            .filter(found -> found.size() == 2)
            .findFirst()
            .orElse(List.of());
    List<String> axisNames = axes.stream().map(Column::name).toList();
    Stream<Suspect> groups =
        table.columns().stream()
            .filter(column -> !used.contains(column.name()) && !axisNames.contains(column.name()))
            .flatMap(column -> grouping(column).stream());
    Stream<Suspect> dates =
        table.columns().stream()
            .filter(column -> column.kind() == Column.Kind.DATE)
            .flatMap(column -> field(Kind.TIME, List.of(column)).stream());
    return Stream.of(
            groups.limit(MOST_COLUMNS), field(Kind.SPACE, axes).stream(), dates.limit(MOST_COLUMNS))
        .flatMap(some -> some)
        .toList();
  }

  private List<Column> numbers(List<String> names) {
    return names.stream()
        .flatMap(name -> table.find(name).stream())
        .filter(column -> column.kind() == Column.Kind.NUMBER)
        .toList();
  }

  /** A straight line in a coordinate is no remedy, so these are checked even if they are used. */
  private Optional<Suspect> field(Kind kind, List<Column> axes) {
    List<String> names = axes.stream().map(Column::name).toList();
    if (axes.isEmpty() || randomTerms.stream().anyMatch(term -> isFieldOver(term, names))) {
      return Optional.empty();
    }
    return Optional.of(
        new Suspect(
            kind,
            names,
            names.stream().map(Names::quote).collect(Collectors.joining(" and ")),
            names.stream().map(Suspects::spell).collect(Collectors.joining(", ", "gp(", ")")),
            axes.stream().map(Column::numbers).toArray(double[][]::new)));
  }

  private static boolean isFieldOver(RandomTerm term, List<String> names) {
    String border = "[\\p{L}\\p{N}_.]";
    return term.isField()
        && names.stream()
            .map(name -> "(?<!" + border + ")" + Pattern.quote(spell(name)) + "(?!" + border + ")")
            .allMatch(word -> Pattern.compile(word).matcher(term.name()).find());
  }

  /** Text may name groups, and so may whole numbers, if some value comes more than once. */
  private static Optional<Suspect> grouping(Column column) {
    double[] codes = column.isNumeric() ? column.numbers() : codes(column);
    double[] known = Arrays.stream(codes).filter(code -> !Double.isNaN(code)).toArray();
    if (column.kind() == Column.Kind.DATE || Arrays.stream(known).anyMatch(code -> code % 1 != 0)) {
      return Optional.empty();
    }
    int levels = new DoubleOpenHashSet(known).size();
    if (levels < 2 || levels == known.length) {
      return Optional.empty();
    }
    String name = spell(column.name());
    String fixed = column.isNumeric() && levels > 2 ? "factor(" + name + ")" : name;
    return Optional.of(
        new Suspect(
            Kind.GROUPS,
            List.of(column.name()),
            Names.quote(column.name()),
            levels < LEAST_RANDOM_LEVELS ? fixed : "(1 | " + name + ")",
            new double[][] {codes}));
  }

  private static double[] codes(Column column) {
    Map<String, Integer> places = Names.places(column.texts());
    return IntStream.range(0, column.size())
        .mapToDouble(
            unit ->
                column.isMissing(unit)
                    ? Double.NaN
                    : places.getOrDefault(column.texts().get(unit), unit))
        .toArray();
  }

  private static String spell(String name) {
    return Formula.adding(List.of(name)).substring("~ ".length());
  }
}
