package dev.covlda.internal.result;

/** An axis of a variable. {@link FitResult#labels} knows its labels by its name. */
public record Dimension(String name, int size) {
  public static final String CLUSTER = "cluster";
  public static final String TERM = "term";
  public static final String CATEGORY = "category";
  public static final String UNIT = "unit";

  /** The design's random terms, and those of them that are fields. */
  public static final String RANDOM_TERM = "random_term";

  public static final String FIELD = "field";

  static final String LEVEL = "level_";

  /** Returns the levels of one of the design's random terms. */
  public static Dimension levels(int randomTerm, int size) {
    return new Dimension(LEVEL + (randomTerm + 1), size);
  }

  public static Dimension clusters(int size) {
    return new Dimension(CLUSTER, size);
  }
}
