package dev.covlda.spark.internal.input;

import dev.covlda.internal.layout.ColumnSummary;
import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.layout.Shard;
import dev.covlda.internal.result.TableSize;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.spark.internal.chain.Layout;
import dev.covlda.spark.internal.cluster.Partitions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * A table in partitions, with what the driver knows of it.
 *
 * @param sample a random sample of the units, coded by a formula that has learnt from all
 * @param sampled the sample's units in each partition
 * @param columns the summaries of the whole design
 * @param fingerprints hashes of the whole table
 */
public record SpreadTable(
    Partitions partitions,
    PartFiles files,
    TableSize size,
    Dataset sample,
    int[][] sampled,
    List<ColumnSummary> columns,
    Map<String, String> fingerprints) {

  public int[] sampleSizes() {
    return Arrays.stream(sampled).mapToInt(units -> units.length).toArray();
  }

  /** Lays each partition out for sampling, and returns the scaling of the whole design. */
  public Scaling layOut(Settings settings) {
    boolean separateTotals = settings.separateTotals();
    Scaling scaling =
        Scaling.of(sample.design().terms(), columns, settings.get(Settings.PRIOR_SCALE));
    String coding = sample.coding().toJson();
    PartFiles parts = files;
    int[][] chosen = sampled;
    partitions.each(
        partition -> {
          Shard shard =
              new Shard(
                  parts.counts(partition),
                  parts.rows(partition).design(coding),
                  scaling,
                  separateTotals);
          new Layout(shard, chosen[partition]).save(parts.folder(), partition);
          return true;
        });
    return scaling;
  }
}
