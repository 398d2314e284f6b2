package dev.covlda.io.internal.analysis;

import dev.covlda.StickBreakingFit;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.internal.checkpoint.Versions;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.AtomicFile;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.io.internal.output.ResultTables;
import dev.covlda.io.internal.store.SettingsJson;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the model without covariates writes. The names differ from a fit's, so both can share a
 * folder.
 */
public final class StickBreakingFiles {
  private static final String RECORD = "stick-breaking.json";
  private static final String COMPOSITION = "stick-composition.csv";
  private static final String PROPORTIONS = "stick-proportions.csv";
  public static final List<String> NAMES = List.of(RECORD, COMPOSITION, PROPORTIONS);

  private StickBreakingFiles() {}

  public static void write(
      OutputFolder folder, StickBreakingFit fit, Dataset data, Settings settings) {
    int clusters = fit.shares().length;
    List<double[]> compositions = IntStream.range(0, clusters).mapToObj(fit::composition).toList();
    folder.remove(NAMES);
    ResultTables.matrix(
        folder.resolve(COMPOSITION),
        "category",
        data.counts().categoryNames(),
        clusters,
        (category, cluster) -> compositions.get(cluster)[category]);
    ResultTables.matrix(
        folder.resolve(PROPORTIONS),
        "unit",
        data.counts().unitNames(),
        clusters,
        (unit, cluster) -> fit.proportions(unit)[cluster]);
    Json record =
        new Json()
            .put("format_version", 1)
            .put("covlda", Versions.covlda())
            .put("shares", Arrays.stream(fit.shares()).boxed().toList())
            .put("clusters_by_share", fit.clustersByShare())
            .put("settings", SettingsJson.write(settings))
            .put("checksums", data.checksums());
    AtomicFile.writeText(folder.resolve(RECORD), out -> out.write(record.indented()));
  }
}
