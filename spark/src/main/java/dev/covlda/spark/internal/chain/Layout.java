package dev.covlda.spark.internal.chain;

import dev.covlda.internal.layout.Shard;
import dev.covlda.spark.internal.cluster.SharedFolder;
import java.io.Serializable;

/**
 * One partition, laid out for sampling.
 *
 * @param sampled those of its units that the driver holds too
 */
public record Layout(Shard shard, int[] sampled) implements Serializable {
  public void save(SharedFolder table, int partition) {
    table.saveValue("layout-" + partition, this);
  }

  static Layout load(SharedFolder table, int partition) {
    return table.loadValue("layout-" + partition, Layout.class);
  }
}
