package dev.covlda.spark.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.state.UnitMeans;
import dev.covlda.io.internal.output.ResultTables;
import dev.covlda.spark.internal.chain.Snapshot;
import dev.covlda.spark.internal.chain.SparkPlacement;
import dev.covlda.spark.internal.cluster.SharedFolder;
import dev.covlda.spark.internal.input.PartFiles;
import dev.covlda.spark.internal.input.SpreadTable;
import java.io.OutputStreamWriter;
import java.util.List;
import java.util.Locale;

/** The proportions and abundances of all units, which executors pool and write in parts. */
final class UnitTables {
  private static final String PROPORTIONS = "proportions";
  private static final String ABUNDANCE = "abundance";
  private static final List<String> FOLDERS = List.of(PROPORTIONS, ABUNDANCE);

  private UnitTables() {}

  /** Includes what a killed writer leaves. */
  private static boolean isPart(String name) {
    return name.matches("part-\\d+\\.csv|\\.part-\\d+\\.csv\\.[-0-9a-f]{36}");
  }

  static boolean exist(SharedFolder shared) {
    return FOLDERS.stream()
        .flatMap(name -> shared.resolve(name).list().stream())
        .anyMatch(UnitTables::isPart);
  }

  static void remove(SharedFolder shared) {
    FOLDERS.forEach(name -> shared.resolve(name).remove(UnitTables::isPart));
  }

  static void write(
      SharedFolder shared, SpreadTable table, FitResult result, SparkPlacement placement) {
    List<Snapshot> states =
        result.facts().chains().stream().map(chain -> placement.finalState(chain.id())).toList();
    int[][] own = Fit.ownClusters(result);
    int clusters = result.clusters();
    PartFiles files = table.files();
    remove(shared);
    table
        .partitions()
        .each(
            partition -> {
              List<String> names = files.unitNames(partition);
              int[] totals = files.unitTotals(partition);
              Means pooled = pool(states, own, partition, names.size());
              writePart(
                  shared.resolve(PROPORTIONS),
                  partition,
                  names,
                  clusters,
                  (unit, cluster) -> pooled.proportion(unit, cluster, totals[unit]));
              writePart(
                  shared.resolve(ABUNDANCE),
                  partition,
                  names,
                  clusters,
                  (unit, cluster) -> pooled.abundance()[unit * clusters + cluster]);
              return true;
            });
  }

  /** Returns means without compositions. */
  private static Means pool(List<Snapshot> states, int[][] own, int partition, int units) {
    int clusters = own[0].length;
    Means pooled =
        new Means(
            new double[clusters][0], new float[units * clusters], new float[units * clusters]);
    UnitMeans means = new UnitMeans(units, clusters);
    for (int chain = 0; chain < own.length; chain++) {
      states.get(chain).loadMeans(partition, means);
      means.addTo(pooled.abundance(), pooled.rateShare(), own[chain], 1.0 / own.length);
    }
    return pooled;
  }

  private static void writePart(
      SharedFolder folder,
      int partition,
      List<String> names,
      int clusters,
      ResultTables.Cells cells) {
    folder.write(
        String.format(Locale.ROOT, "part-%05d.csv", partition),
        file ->
            ResultTables.matrix(
                new OutputStreamWriter(file, UTF_8), "unit", names, clusters, cells));
  }
}
