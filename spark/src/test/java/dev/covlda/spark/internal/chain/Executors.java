package dev.covlda.spark.internal.chain;

/** What a test in local mode can do to its one executor. */
public final class Executors {
  private Executors() {}

  /**
   * Drops a partition from memory, as the loss of its executor would. Returns whether it was held.
   */
  public static boolean lose(int partition) {
    return PartitionCache.OF_THIS_EXECUTOR.lose(partition);
  }

  public static int partitionsHeld() {
    return PartitionCache.OF_THIS_EXECUTOR.pinned();
  }
}
