package dev.covlda.io.internal.report;

import dev.covlda.internal.result.FitResult;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.StoredFit;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Each cluster's abundance by place. */
public final class MapData {
  private static final int MOST_VALUES = 125_000;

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
    float[] abundance = result.means().abundance();
    return new Places(
            result, units, (unit, cluster) -> abundance[unit * result.clusters() + cluster])
        .json(
            fit.covariates().column(coordinates.get(0)),
            fit.covariates().column(coordinates.get(1)),
            MOST_VALUES)
        .put("unlocated", result.counts().units() - units.length);
  }
}
