package dev.covlda.spark.internal.cluster;

/**
 * How rounds are arranged, which changes no draw.
 *
 * @param mostDirectTasks with more tasks, executors merge their results before the driver does
 */
public record Tuning(int mostDirectTasks) {
  public static final Tuning USUAL = new Tuning(32);
}
