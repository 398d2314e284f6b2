package dev.covlda;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A term that gives each cluster an effect for each of its levels, drawn from a normal distribution
 * whose scale is learnt. The levels are groups, or the distinct positions of a field. Immutable.
 */
public final class RandomTerm {
  private static final int MOST_AXES = 3;

  private final String name;
  private final List<String> levels;
  private final int[] levelOfUnit;
  private final double[] weights;
  private final double[][] positions;

  private RandomTerm(
      String name, List<String> levels, int[] levelOfUnit, double[] weights, double[][] positions) {
    this.name = name;
    this.levels = List.copyOf(levels);
    this.levelOfUnit = levelOfUnit;
    this.weights = weights;
    this.positions = positions;
  }

  /** Returns an intercept for each group, as in {@code (1 | site)}, given each unit's group. */
  public static RandomTerm intercepts(String name, List<String> groups) {
    return slopes(name, groups, ones(groups.size()));
  }

  /**
   * Returns a slope for each group, as in {@code (0 + x | site)}, given each unit's group and
   * value.
   *
   * @throws IllegalArgumentException unless there is one finite value for each unit
   */
  public static RandomTerm slopes(String name, List<String> groups, double[] values) {
    Map<String, Integer> places = new LinkedHashMap<>();
    int[] levelOfUnit = number(groups, places);
    return new RandomTerm(
        name,
        List.copyOf(places.keySet()),
        levelOfUnit,
        Columns.checkedCopy(name, values, groups.size()),
        new double[0][]);
  }

  /**
   * Returns a field, as in {@code gp(east, north)}, whose correlation falls exponentially with
   * straight-line distance. Units may share a position.
   *
   * @param coordinates for each of one to three axes, each unit's value; all in one unit of length
   * @throws IllegalArgumentException if there are more axes, their lengths differ, or a value is
   *     not finite
   */
  public static RandomTerm field(String name, double[]... coordinates) {
    if (coordinates.length < 1 || coordinates.length > MOST_AXES) {
      throw new IllegalArgumentException(name + " needs one, two or three coordinates");
    }
    int units = coordinates[0].length;
    List<double[]> axes =
        Arrays.stream(coordinates).map(axis -> Columns.checkedCopy(name, axis, units)).toList();
    // Adding zero turns -0.0 into 0.0, which is the same position.
    List<List<Double>> points =
        IntStream.range(0, units)
            .mapToObj(unit -> axes.stream().map(axis -> axis[unit] + 0.0).toList())
            .toList();
    Map<List<Double>, Integer> places = new LinkedHashMap<>();
    int[] levelOfUnit = number(points, places);
    return new RandomTerm(
        name,
        places.keySet().stream()
            .map(point -> point.stream().map(String::valueOf).collect(Collectors.joining(" ")))
            .toList(),
        levelOfUnit,
        ones(units),
        places.keySet().stream()
            .map(point -> point.stream().mapToDouble(x -> x).toArray())
            .toArray(double[][]::new));
  }

  private static <T> int[] number(List<T> values, Map<T, Integer> places) {
    return values.stream()
        .mapToInt(value -> places.computeIfAbsent(value, unseen -> places.size()))
        .toArray();
  }

  private static double[] ones(int size) {
    return DoubleStream.generate(() -> 1).limit(size).toArray();
  }

  /** Returns the name, which results show. */
  public String name() {
    return name;
  }

  /** Returns the number of units. */
  public int units() {
    return levelOfUnit.length;
  }

  /** Returns the levels' labels, in the order of their first units. */
  public List<String> levels() {
    return levels;
  }

  /** Returns a unit's place among the levels. */
  public int level(int unit) {
    return levelOfUnit[unit];
  }

  /** Returns what multiplies a unit's effect: its value for a slope, and else 1. */
  public double weight(int unit) {
    return weights[unit];
  }

  /** Returns whether the levels are positions. */
  public boolean isField() {
    return positions.length > 0;
  }

  /** Returns the coordinates of a field's level. */
  public double[] position(int level) {
    return positions[level].clone();
  }
}
