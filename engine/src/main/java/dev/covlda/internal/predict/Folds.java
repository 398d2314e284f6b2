package dev.covlda.internal.predict;

import dev.covlda.internal.math.Ranking;
import dev.covlda.internal.math.Streams;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ListSampler;

/**
 * Units divided into parts of about equal size, none of them empty.
 *
 * @param ofUnit each unit's fold, from 0
 */
public record Folds(int count, int[] ofUnit) {
  private static final long STREAM_KEY = 0x666f6c6473L;

  /**
   * Deals out groups at random. Units with equal keys stay together.
   *
   * @throws IllegalArgumentException if there are fewer groups than folds
   */
  public static Folds ofGroups(List<?> keys, int count, long seed) {
    List<List<Integer>> groups = groups(keys, count);
    ListSampler.shuffle(Streams.of(seed, STREAM_KEY), groups);
    groups.sort(Comparator.comparingInt(group -> -group.size()));
    int[] ofUnit = new int[keys.size()];
    int[] sizes = new int[count];
    for (List<Integer> group : groups) {
      int emptiest =
          IntStream.range(0, count).reduce((a, b) -> sizes[b] < sizes[a] ? b : a).orElseThrow();
      group.forEach(unit -> ofUnit[unit] = emptiest);
      sizes[emptiest] += group.size();
    }
    return new Folds(count, ofUnit);
  }

  /**
   * Cuts space or time into one block for each fold, always across the longest side. Units at one
   * position stay together.
   *
   * @param axes each unit's coordinate along each
   * @throws IllegalArgumentException if there are fewer positions than folds
   */
  public static Folds ofBlocks(List<double[]> axes, int count) {
    List<List<Double>> positions =
        IntStream.range(0, axes.get(0).length)
            .mapToObj(unit -> axes.stream().map(axis -> axis[unit] + 0.0).toList())
            .toList();
    Folds folds = new Folds(count, new int[positions.size()]);
    folds.cut(groups(positions, count), axes, 0, count);
    return folds;
  }

  private void cut(List<List<Integer>> places, List<double[]> axes, int first, int parts) {
    if (parts == 1) {
      places.forEach(place -> place.forEach(unit -> ofUnit[unit] = first));
      return;
    }
    double[] widths = axes.stream().mapToDouble(axis -> width(places, axis)).toArray();
    double[] longest = axes.get(Ranking.decreasing(widths)[0]);
    places.sort(Comparator.comparingDouble(place -> longest[place.get(0)]));
    int lowParts = parts / 2;
    long wanted = places.stream().mapToLong(List::size).sum() * lowParts / parts;
    int low = 0;
    for (long taken = 0; low < lowParts || taken < wanted; low++) {
      taken += places.get(low).size();
    }
    low = Math.min(low, places.size() - (parts - lowParts));
    cut(places.subList(0, low), axes, first, lowParts);
    cut(places.subList(low, places.size()), axes, first + lowParts, parts - lowParts);
  }

  private static double width(List<List<Integer>> places, double[] axis) {
    var range = places.stream().mapToDouble(place -> axis[place.get(0)]).summaryStatistics();
    return range.getMax() - range.getMin();
  }

  private static List<List<Integer>> groups(List<?> keys, int least) {
    Map<Object, List<Integer>> groups = new LinkedHashMap<>();
    for (int unit = 0; unit < keys.size(); unit++) {
      groups.computeIfAbsent(keys.get(unit), key -> new ArrayList<>()).add(unit);
    }
    if (groups.size() < least) {
      throw new IllegalArgumentException(
          "folds must be at most " + groups.size() + ", the number of parts that can be held out");
    }
    return new ArrayList<>(groups.values());
  }

  /** Returns the units of a fold. */
  public int[] inside(int fold) {
    return IntStream.range(0, ofUnit.length).filter(unit -> ofUnit[unit] == fold).toArray();
  }

  /** Returns the units of all other folds. */
  public int[] outside(int fold) {
    return IntStream.range(0, ofUnit.length).filter(unit -> ofUnit[unit] != fold).toArray();
  }
}
