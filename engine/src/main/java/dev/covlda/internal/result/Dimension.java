package dev.covlda.internal.result;

/** An axis of a variable. {@link FitResult#labels} knows its labels by its name. */
public record Dimension(String name, int size) {
  public static final String CLUSTER = "cluster";
  public static final String TERM = "term";
  public static final String CATEGORY = "category";
  public static final String UNIT = "unit";

  public static Dimension clusters(int size) {
    return new Dimension(CLUSTER, size);
  }
}
