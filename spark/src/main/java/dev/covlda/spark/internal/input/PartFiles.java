package dev.covlda.spark.internal.input;

import dev.covlda.Counts;
import dev.covlda.spark.internal.cluster.SharedFolder;
import java.io.Serializable;
import java.util.List;

/** The partitions of a table, which every run writes anew and any executor can read. */
public record PartFiles(SharedFolder folder, int categories) implements Serializable {
  static String rowsFile(int partition) {
    return "rows-" + partition;
  }

  void save(int partition, PartCells cells, PartRows rows) {
    folder.saveValue("cells-" + partition, cells);
    folder.saveValue(rowsFile(partition), rows);
  }

  PartCells cells(int partition) {
    return folder.loadValue("cells-" + partition, PartCells.class);
  }

  PartRows rows(int partition) {
    return folder.loadValue(rowsFile(partition), PartRows.class);
  }

  /** Returns a partition's counts, without names. */
  public Counts counts(int partition) {
    return cells(partition).counts(categories);
  }

  public List<String> unitNames(int partition) {
    return rows(partition).names();
  }

  public int[] unitTotals(int partition) {
    return rows(partition).totals();
  }
}
