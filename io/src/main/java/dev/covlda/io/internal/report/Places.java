package dev.covlda.io.internal.report;

import dev.covlda.internal.result.FitResult;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.output.ResultTables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A value of each cluster by place. Units at one place are averaged, and when there are too many
 * places, so are those in one cell of a grid.
 */
record Places(FitResult result, int[] units, ResultTables.Cells values) {
  private static final int LEAST_PLACES = 100;
  private static final int MOST_PLACES = 5000;

  private record Position(double x, double y) {}

  /** The sums over one place's units. */
  private static final class Place {
    final int firstUnit;
    final double[] sums;
    int units;

    Place(int firstUnit, int clusters) {
      this.firstUnit = firstUnit;
      sums = new double[clusters];
    }
  }

  /** Moves a coordinate to the middle of its cell. */
  private record Axis(double least, double width, int cells) {
    static Axis of(DoubleSummaryStatistics range, int cells) {
      return new Axis(range.getMin(), (range.getMax() - range.getMin()) / cells, cells);
    }

    double snap(double value) {
      return width == 0
          ? value
          : least + width * (Math.min(cells - 1, (int) ((value - least) / width)) + 0.5);
    }
  }

  /** Returns the map, with about {@code mostValues} values at the most. */
  Json json(Column xColumn, Column yColumn, int mostValues) {
    double[] x = xColumn.select(units).numbers();
    double[] y = yColumn.select(units).numbers();
    int most = Compact.affordable(mostValues, result.clusters(), LEAST_PLACES, MOST_PLACES);
    Map<Position, Place> places = gather(x, y, most);
    boolean gridded = places.size() > most;
    if (gridded) {
      snapToGrid(x, y, most);
      places = gather(x, y, most);
    }
    List<Place> all = List.copyOf(places.values());
    List<double[]> means = new ArrayList<>();
    while (means.size() < result.clusters()) {
      int cluster = means.size();
      means.add(Compact.numbers(all.size(), at -> all.get(at).sums[cluster] / all.get(at).units));
    }
    int[] firstUnits = all.stream().mapToInt(place -> place.firstUnit).toArray();
    return new Json()
        .put("axes", List.of(Compact.name(xColumn.name()), Compact.name(yColumn.name())))
        .put("x", places.keySet().stream().map(Position::x).toList())
        .put("y", places.keySet().stream().map(Position::y).toList())
        .put("names", Compact.names(result.counts().unitNames(), firstUnits))
        .put("units", all.stream().map(place -> place.units).toList())
        .put("values", means)
        .put("gridded", gridded);
  }

  /** Gives up as soon as there are more than {@code most} places. */
  private Map<Position, Place> gather(double[] x, double[] y, int most) {
    int clusters = result.clusters();
    Map<Position, Place> places = new LinkedHashMap<>();
    for (int at = 0; at < units.length && places.size() <= most; at++) {
      int unit = units[at];
      Place place =
          places.computeIfAbsent(new Position(x[at], y[at]), key -> new Place(unit, clusters));
      place.units++;
      for (int cluster = 0; cluster < clusters; cluster++) {
        place.sums[cluster] += values.get(unit, cluster);
      }
    }
    return places;
  }

  /** Uses about half the cells allowed, near square, so that few of them are empty by chance. */
  private static void snapToGrid(double[] x, double[] y, int most) {
    DoubleSummaryStatistics xRange = Arrays.stream(x).summaryStatistics();
    DoubleSummaryStatistics yRange = Arrays.stream(y).summaryStatistics();
    double aspect = (xRange.getMax() - xRange.getMin()) / (yRange.getMax() - yRange.getMin());
    int cells = most / 2;
    int columns = (int) Math.sqrt(cells * Math.max(0.25, Math.min(4, aspect)));
    Axis across = Axis.of(xRange, columns);
    Axis up = Axis.of(yRange, cells / columns);
    Arrays.setAll(x, at -> across.snap(x[at]));
    Arrays.setAll(y, at -> up.snap(y[at]));
  }
}
