package dev.covlda.io.internal.report;

import dev.covlda.Counts;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.summary.Categories;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.io.internal.input.ShortNames;
import dev.covlda.io.internal.output.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What each cluster is made of, and where it is purest. */
final class ClusterData {
  private static final int TYPICAL_UNITS = 5;
  private static final int HEAT_ROWS = 44;
  private static final int HEAT_CELLS = 6000;

  private ClusterData() {}

  static Json of(FitResult fit, FitSummary summary, Map<Integer, String> names) {
    Counts counts = fit.counts();
    double[][] composition = fit.means().composition();
    ShortNames categories = Compact.names(counts.categoryNames());
    int[][] typical = typicalUnits(fit);
    List<int[]> tops = new ArrayList<>();
    List<Json> clusters = new ArrayList<>();
    for (FitSummary.Cluster row : summary.clusters()) {
      int cluster = row.cluster();
      int[] top = Categories.top(composition[cluster], FitSummary.LISTED_CATEGORIES);
      int[] units = typical[cluster];
      tops.add(top);
      clusters.add(
          new Json()
              .put("name", names.get(cluster))
              .put("share", row.share())
              .put("coherence", row.coherence())
              .put("stability", row.stability())
              .put("top", Compact.names(counts.categoryNames(), top))
              .put("weights", Compact.numbers(top.length, at -> composition[cluster][top[at]]))
              .put("relevant", row.relevantCategories().stream().map(categories::of).toList())
              .put("typical", Compact.names(counts.unitNames(), units))
              .put(
                  "purity",
                  Compact.numbers(units.length, at -> proportion(fit, units[at], cluster))));
    }
    return new Json()
        .put("clusters", clusters)
        .put("unusedNames", names.keySet().stream().filter(k -> k >= fit.clusters()).count())
        .put("stickBreaking", stickBreaking(fit.facts().stickBreaking()))
        .put("heat", heat(fit, tops));
  }

  static double proportion(FitResult fit, int unit, int cluster) {
    return fit.means().proportion(unit, cluster, fit.counts().unitTotal(unit));
  }

  private static @Nullable Json stickBreaking(RunFacts.@Nullable StickBreaking stage) {
    return stage == null
        ? null
        : new Json()
            .put("shares", stage.shares())
            .put("byShare", stage.byShare())
            .put("chosen", stage.chosen());
  }

  /**
   * Returns each cluster's units of highest proportion. A unit of very few tokens is pure by
   * chance, so only those with half the median total or more compete.
   */
  private static int[][] typicalUnits(FitResult fit) {
    Counts counts = fit.counts();
    int[] totals = IntStream.range(0, counts.units()).map(counts::unitTotal).sorted().toArray();
    double least = Math.max(1, totals[totals.length / 2] / 2.0);
    int[][] best = new int[fit.clusters()][TYPICAL_UNITS + 1];
    double[][] scores = new double[fit.clusters()][TYPICAL_UNITS + 1];
    int seen = 0;
    for (int unit = 0; unit < counts.units(); unit++) {
      if (counts.unitTotal(unit) < least) {
        continue;
      }
      for (int cluster = 0; cluster < best.length; cluster++) {
        double score = proportion(fit, unit, cluster);
        int at = seen;
        for (; at > 0 && scores[cluster][at - 1] < score; at--) {
          scores[cluster][at] = scores[cluster][at - 1];
          best[cluster][at] = best[cluster][at - 1];
        }
        scores[cluster][at] = score;
        best[cluster][at] = unit;
      }
      seen = Math.min(seen + 1, TYPICAL_UNITS);
    }
    int found = seen;
    return Arrays.stream(best).map(units -> Arrays.copyOf(units, found)).toArray(int[][]::new);
  }

  /** Takes every cluster's first category, then every second one, until the rows are used up. */
  private static Json heat(FitResult fit, List<int[]> tops) {
    int limit = Compact.affordable(HEAT_CELLS, tops.size(), 1, Math.max(HEAT_ROWS, tops.size()));
    Set<Integer> chosen = new LinkedHashSet<>();
    for (int rank = 0; rank < tops.get(0).length; rank++) {
      for (int[] top : tops) {
        chosen.add(top[rank]);
      }
    }
    double[][] composition = fit.means().composition();
    List<Json> rows = new ArrayList<>();
    for (int category : chosen.stream().limit(limit).toList()) {
      rows.add(
          new Json()
              .put("name", Compact.names(fit.counts().categoryNames()).get(category))
              .put("weights", Compact.numbers(tops.size(), k -> composition[k][category])));
    }
    return new Json().put("rows", rows);
  }
}
