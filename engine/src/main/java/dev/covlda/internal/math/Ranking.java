package dev.covlda.internal.math;

import java.util.Comparator;
import java.util.stream.IntStream;

/** Orders indices by their values. */
public final class Ranking {
  private Ranking() {}

  /** Returns the indices from the largest value down, ties to the earlier one. */
  public static int[] decreasing(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(index -> -values[index]))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
