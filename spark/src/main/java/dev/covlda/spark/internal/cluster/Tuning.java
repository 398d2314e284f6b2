package dev.covlda.spark.internal.cluster;

/**
 * How rounds are arranged, which changes no draw.
 *
 * @param mostDirectTasks with more tasks, executors merge their results before the driver does
 * @param cheapEntries up to this many units times clusters in a task, trying all of a slice's
 *     candidates costs less than the risk of another round
 */
public record Tuning(int mostDirectTasks, long cheapEntries) {
  public static final Tuning USUAL = new Tuning(32, 300_000);
}
