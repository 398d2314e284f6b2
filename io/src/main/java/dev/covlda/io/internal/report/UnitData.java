package dev.covlda.io.internal.report;

import dev.covlda.internal.result.FitResult;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.ShortNames;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.StoredFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The units of the structure plot: all of them or a random sample, with their covariates. */
final class UnitData {
  private static final int MOST_PROPORTIONS = 150_000;
  private static final int LEAST_UNITS = 150;
  private static final int MOST_UNITS = 5000;

  /** The room for covariates, in characters. */
  private static final int COLUMN_BUDGET = 1_000_000;

  /** A column may hold whole documents. */
  private static final int LONGEST_LEVEL = 40;

  private UnitData() {}

  static Json of(StoredFit fit) {
    FitResult result = fit.result();
    int most = Compact.affordable(MOST_PROPORTIONS, result.clusters(), LEAST_UNITS, MOST_UNITS);
    int[] units = Compact.sample(result.counts().units(), most);
    List<double[]> proportions = new ArrayList<>();
    for (int cluster = 0; cluster < result.clusters(); cluster++) {
      double[] values = new double[units.length];
      for (int at = 0; at < units.length; at++) {
        values[at] = Math.rint(1e5 * ClusterData.proportion(result, units[at], cluster)) / 1e5;
      }
      proportions.add(values);
    }
    return new Json()
        .put("names", Compact.names(result.counts().unitNames(), units))
        .put("totals", Arrays.stream(units).map(result.counts()::unitTotal).boxed().toList())
        .put("proportions", proportions)
        .put("columns", columns(fit, units))
        .put("columnCount", fit.covariates().columns().size());
  }

  /** The formula's variables come first, so they are the last to be left out. */
  private static List<Json> columns(StoredFit fit, int[] units) {
    List<String> used = fit.coding().variables();
    List<Column> columns = new ArrayList<>(fit.covariates().columns());
    columns.sort(Comparator.comparing(column -> !used.contains(column.name())));
    List<Json> shown = new ArrayList<>();
    int room = COLUMN_BUDGET;
    for (int at = 0; at < columns.size() && room > 0; at++) {
      Column column = columns.get(at).select(units);
      Json json =
          new Json()
              .put("name", Compact.name(column.name()))
              .put("date", column.kind() == Column.Kind.DATE);
      if (column.isNumeric()) {
        json.put("values", column.numbers());
      } else {
        putLevels(json, column, fit.coding().levels(column.name()));
      }
      shown.add(json);
      room -= json.toString().length();
    }
    return shown;
  }

  /** Codes texts by the formula's levels, or else in sorted order. A missing one is null. */
  private static void putLevels(Json json, Column column, List<String> formulaLevels) {
    Set<String> present = new LinkedHashSet<>(column.texts());
    Set<String> levels = new LinkedHashSet<>(formulaLevels);
    levels.retainAll(present);
    present.stream().filter(text -> !text.isEmpty()).sorted().forEach(levels::add);
    Map<String, Integer> codes = new HashMap<>();
    levels.forEach(level -> codes.put(level, codes.size()));
    json.put("levels", new ShortNames(List.copyOf(levels), LONGEST_LEVEL))
        .put(
            "values",
            IntStream.range(0, column.size())
                .mapToObj(unit -> codes.get(column.texts().get(unit)))
                .toList());
  }
}
