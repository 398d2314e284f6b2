package dev.covlda.io.internal.analysis;

import dev.covlda.StickBreakingFit;
import dev.covlda.internal.run.Settings;
import dev.covlda.io.internal.input.Dataset;
import dev.covlda.io.internal.output.AtomicFile;
import dev.covlda.io.internal.output.CsvOutput;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.output.OutputFolder;
import dev.covlda.io.internal.store.SettingsJson;
import dev.covlda.io.internal.store.Versions;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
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
    table(
        folder.resolve(COMPOSITION),
        "category",
        data.counts().categoryNames(),
        clusters,
        category ->
            compositions.stream().mapToDouble(composition -> composition[category]).toArray());
    table(
        folder.resolve(PROPORTIONS), "unit", data.counts().unitNames(), clusters, fit::proportions);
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

  private static void table(
      Path file, String key, List<String> names, int clusters, IntFunction<double[]> rows) {
    CsvOutput.write(
        file,
        CsvOutput.clusterHeader(key, clusters),
        csv -> {
          for (int row = 0; row < names.size(); row++) {
            csv.text(names.get(row));
            Arrays.stream(rows.apply(row)).forEach(value -> csv.number((float) value));
            csv.endRow();
          }
        });
  }
}
