package dev.covlda.io.internal.report;

import dev.covlda.internal.result.FitResult;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.StoredFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Each cluster's abundance by place. Units at one place are averaged, and when there are too many
 * places, so are those in one cell of a grid.
 */
public final class MapData {
  private static final int MOST_VALUES = 125_000;
  private static final int LEAST_PLACES = 100;
  private static final int MOST_PLACES = 5000;

  private record Position(double x, double y) {}

  /** The sums over one place's units. */
  private static final class Place {
    final int firstUnit;
    final double[] abundance;
    int units;

    Place(int firstUnit, int clusters) {
      this.firstUnit = firstUnit;
      abundance = new double[clusters];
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

  private MapData() {}

  /** Refuses coordinates that are not two different numeric covariates with a unit to draw. */
  public static void check(CovariateTable covariates, List<String> coordinates) {
    if (coordinates.size() != 2 || coordinates.get(0).equals(coordinates.get(1))) {
      throw new InputException(
          "--coordinates takes two different columns of the covariates, such as x,y, not "
              + Names.some(coordinates)
              + ".");
    }
    if (covariates.columns().isEmpty()) {
      throw new InputException(
          "--coordinates names columns of the covariates file, and this fit has none. Fit with"
              + " --covariates FILE; add --formula '~ 1' to keep its columns out of the model.");
    }
    for (String name : coordinates) {
      if (covariates.column(name).kind() != Column.Kind.NUMBER) {
        throw new InputException(
            "--coordinates: the column " + Names.quote(name) + " does not hold numbers.");
      }
    }
    if (located(covariates, coordinates).length == 0) {
      throw new InputException("--coordinates: no unit has a value in both columns.");
    }
  }

  private static int[] located(CovariateTable covariates, List<String> coordinates) {
    double[] x = covariates.column(coordinates.get(0)).numbers();
    double[] y = covariates.column(coordinates.get(1)).numbers();
    return IntStream.range(0, x.length)
        .filter(unit -> Double.isFinite(x[unit] + y[unit]))
        .toArray();
  }

  static @Nullable Json of(StoredFit fit, List<String> coordinates) {
    if (coordinates.isEmpty()) {
      return null;
    }
    FitResult result = fit.result();
    int[] units = located(fit.covariates(), coordinates);
    Column xColumn = fit.covariates().column(coordinates.get(0));
    Column yColumn = fit.covariates().column(coordinates.get(1));
    double[] x = xColumn.select(units).numbers();
    double[] y = yColumn.select(units).numbers();
    int most = Compact.affordable(MOST_VALUES, result.clusters(), LEAST_PLACES, MOST_PLACES);
    Map<Position, Place> places = gather(result, units, x, y, most);
    boolean gridded = places.size() > most;
    if (gridded) {
      snapToGrid(x, y, most);
      places = gather(result, units, x, y, most);
    }
    List<Place> sums = List.copyOf(places.values());
    List<double[]> abundance = new ArrayList<>();
    while (abundance.size() < result.clusters()) {
      int cluster = abundance.size();
      abundance.add(
          Compact.numbers(sums.size(), at -> sums.get(at).abundance[cluster] / sums.get(at).units));
    }
    int[] firstUnits = sums.stream().mapToInt(place -> place.firstUnit).toArray();
    return new Json()
        .put("axes", List.of(Compact.name(xColumn.name()), Compact.name(yColumn.name())))
        .put("x", places.keySet().stream().map(Position::x).toList())
        .put("y", places.keySet().stream().map(Position::y).toList())
        .put("names", Compact.names(result.counts().unitNames(), firstUnits))
        .put("units", sums.stream().map(place -> place.units).toList())
        .put("abundance", abundance)
        .put("gridded", gridded)
        .put("unlocated", result.counts().units() - units.length);
  }

  /** Gives up as soon as there are more than {@code most} places. */
  private static Map<Position, Place> gather(
      FitResult result, int[] units, double[] x, double[] y, int most) {
    int clusters = result.clusters();
    float[] abundance = result.means().abundance();
    Map<Position, Place> places = new LinkedHashMap<>();
    for (int at = 0; at < units.length && places.size() <= most; at++) {
      int unit = units[at];
      Place place =
          places.computeIfAbsent(new Position(x[at], y[at]), key -> new Place(unit, clusters));
      place.units++;
      for (int cluster = 0; cluster < clusters; cluster++) {
        place.abundance[cluster] += abundance[unit * clusters + cluster];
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
