package dev.covlda.io.internal.formula;

import dev.covlda.RandomTerm;
import dev.covlda.io.internal.formula.Expression.Kind;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** A {@code gp(...)} term: a field over a line, a plane, space or the globe. */
record FieldTerm(Expression node) {
  private static final Set<String> LONGITUDE =
      Set.of("lon", "long", "lng", "longitude", "decimallongitude");
  private static final Set<String> LATITUDE = Set.of("lat", "latitude", "decimallatitude");
  private static final Set<String> PROJECTED =
      Set.of("east", "north", "easting", "northing", "utm", "m", "km");
  private static final double EARTH_RADIUS_KM = 6371.0088;
  private static final double MILLIMETRES_IN_KM = 1e6;

  static FieldTerm of(Expression node) {
    List<Expression> axes = node.operands();
    if (axes.size() > 3 || !Names.repeated(spellings(axes)).isEmpty()) {
      throw Arguments.error(node, "a field has one, two or three different coordinates");
    }
    FieldTerm term = new FieldTerm(node);
    if (axes.stream().anyMatch(axis -> !axis.label().isEmpty())
        && (axes.stream().anyMatch(axis -> axis.label().isEmpty())
            || axes.size() != 2
            || term.degreeAxes().length == 0)) {
      throw Arguments.error(
          node,
          "gp takes coordinates alone, as in gp(east, north) or gp(longitude = x, latitude = y)."
              + " Its range and scale are learnt");
    }
    return term;
  }

  private static List<String> spellings(List<Expression> axes) {
    return axes.stream().map(Expression::spelling).toList();
  }

  /** Returns the places of longitude and latitude among the coordinates, or nothing. */
  private double[] degreeAxes() {
    int longitude = find(LONGITUDE);
    int latitude = find(LATITUDE);
    return longitude < 0 || latitude < 0 || longitude == latitude
        ? new double[0]
        : new double[] {longitude, latitude};
  }

  /** Finds the coordinate whose label, or else whose column, has one of the words in its name. */
  private int find(Set<String> words) {
    for (int index = 0; index < node.operands().size(); index++) {
      Expression axis = node.operand(index);
      String name = axis.label().isEmpty() && axis.kind() == Kind.NAME ? axis.text() : axis.label();
      if (Arrays.stream(name.split("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})"))
          .anyMatch(word -> words.contains(word.toLowerCase(Locale.ROOT)))) {
        return index;
      }
    }
    return -1;
  }

  /** Returns each unit's coordinates as the user knows them. */
  FieldAxes axes(Evaluator evaluator) {
    List<Column> axes = node.operands().stream().map(axis -> column(axis, evaluator)).toList();
    // What the names were taken to mean is stored, so that a fit keeps its meaning.
    double[] degrees = evaluator.learnt().constantsOf(node, this::degreeAxes);
    if (axes.size() > 1 && axes.stream().anyMatch(axis -> axis.kind() == Column.Kind.DATE)) {
      throw Arguments.error(
          node,
          "a date has no unit of distance in common with another coordinate. Give it a field of"
              + " its own, as in gp(east, north) + gp(date)");
    } else if (degrees.length == 0) {
      return new FieldAxes(axes, false);
    } else if (axes.size() > 2) {
      throw Arguments.error(
          node,
          "degrees have no unit of distance in common with a third coordinate. Give it a field of"
              + " its own, as in gp(longitude, latitude) + gp(depth)");
    }
    FieldAxes globe =
        new FieldAxes(List.of(axes.get((int) degrees[0]), axes.get((int) degrees[1])), true);
    requireWithin(globe.columns().get(0), "longitude", -180, 360, evaluator);
    requireWithin(globe.columns().get(1), "latitude", -90, 90, evaluator);
    return globe;
  }

  private static Column column(Expression axis, Evaluator evaluator) {
    String name = axis.kind() == Kind.NAME ? axis.text() : axis.spelling();
    return evaluator.evaluate(axis) instanceof Value.Numbers numbers
            && numbers.meaning() == Value.Meaning.DATE
        ? Column.ofDates(name, numbers.values())
        : Column.ofNumbers(name, evaluator.numbers(axis));
  }

  private void requireWithin(Column axis, String role, int low, int high, Evaluator evaluator) {
    for (int unit = 0; unit < axis.size(); unit++) {
      double value = axis.numbers()[unit];
      if (value < low || value > high) {
        String problem =
            String.format(
                Locale.ROOT,
                "unit %s has the %s %s, but degrees of %s run from %d to %d. Correct it, or see"
                    + " whether the two columns are swapped",
                evaluator.unitName(unit),
                role,
                Names.number(value),
                role,
                low,
                high);
        List<String> names = spellings(node.operands());
        String lengths =
            ". If they hold lengths on a map and not degrees, write gp(I(%s), I(%s))"
                .formatted(names.get(0), names.get(1));
        throw Arguments.error(node, problem + (evaluator.learnt().open() ? lengths : ""));
      }
    }
  }

  RandomTerm build(Evaluator evaluator) {
    FieldAxes axes = axes(evaluator);
    double[][] values = axes.columns().stream().map(Column::numbers).toArray(double[][]::new);
    RandomTerm term =
        RandomTerm.field(node.spelling(), axes.degrees() ? onGlobe(values[0], values[1]) : values);
    if (evaluator.learnt().open() && term.levels().size() < 3) {
      throw Arguments.error(
          node,
          ("the units have " + Names.amount(term.levels().size(), "position"))
              + ", and a field needs at least 3. Leave it out");
    }
    return term;
  }

  /** Straight-line distances between these points are chords of the Earth, in kilometres. */
  private static double[][] onGlobe(double[] longitude, double[] latitude) {
    double[][] axes = new double[3][longitude.length];
    for (int unit = 0; unit < longitude.length; unit++) {
      double east = Math.toRadians(longitude[unit]);
      double north = Math.toRadians(latitude[unit]);
      axes[0][unit] = kilometres(StrictMath.cos(north) * StrictMath.cos(east));
      axes[1][unit] = kilometres(StrictMath.cos(north) * StrictMath.sin(east));
      axes[2][unit] = kilometres(StrictMath.sin(north));
    }
    return axes;
  }

  /** Rounding makes one position of 180 east and 180 west, and of all longitudes at a pole. */
  private static double kilometres(double radii) {
    return Math.rint(radii * EARTH_RADIUS_KM * MILLIMETRES_IN_KM) / MILLIMETRES_IN_KM;
  }

  /** Says that the coordinates were taken as degrees, or that they were not and yet may be. */
  Optional<String> note(Evaluator evaluator) {
    FieldAxes axes = axes(evaluator);
    List<Column> columns = axes.columns();
    if (axes.degrees()) {
      return Optional.of(
          "In %s, took %s as longitude and %s as latitude, so distances are in kilometres."
              .formatted(
                  node.spelling(),
                  Names.quote(columns.get(0).name()),
                  Names.quote(columns.get(1).name())));
    } else if (columns.size() != 2
        || node.operands().stream().anyMatch(axis -> axis.kind() != Kind.NAME)
        || find(PROJECTED) >= 0) {
      return Optional.empty();
    }
    List<String> names = spellings(node.operands());
    boolean latitudeFirst = find(LATITUDE) == 0 || find(LONGITUDE) == 1;
    return IntStream.of(latitudeFirst ? 1 : 0, latitudeFirst ? 0 : 1)
        .filter(east -> mayBeDegrees(columns.get(east), columns.get(1 - east)))
        .mapToObj(
            east ->
                ("In %s, took both coordinates as lengths in one unit. If %s is a longitude and %s"
                        + " a latitude, write gp(longitude = %s, latitude = %s).")
                    .formatted(
                        node.spelling(),
                        names.get(east),
                        names.get(1 - east),
                        names.get(east),
                        names.get(1 - east)))
        .findFirst();
  }

  private static boolean mayBeDegrees(Column longitude, Column latitude) {
    return Arrays.stream(longitude.numbers()).allMatch(x -> x >= -180 && x <= 360)
        && Arrays.stream(latitude.numbers()).allMatch(y -> Math.abs(y) <= 90)
        && !(startsAtZero(longitude) && startsAtZero(latitude));
  }

  /** A plot's own grid does. */
  private static boolean startsAtZero(Column axis) {
    var range = Arrays.stream(axis.numbers()).summaryStatistics();
    return range.getMin() >= 0 && range.getMin() <= range.getMax() / 4;
  }
}
