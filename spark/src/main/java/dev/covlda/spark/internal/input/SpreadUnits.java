package dev.covlda.spark.internal.input;

import dev.covlda.io.internal.formula.numeric.Population;
import dev.covlda.spark.internal.cluster.Partitions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaRDD;

/** All units of a table in partitions, for a formula to learn its levels and knots from. */
record SpreadUnits(Partitions partitions, PartFiles files) implements Population {
  @Override
  public <T> List<T> each(Query<T> query) {
    PartFiles parts = files;
    return partitions.each(partition -> ask(parts, partition, query));
  }

  private static <T> T ask(PartFiles files, int partition, Query<T> query) {
    PartRows rows = files.rows(partition);
    return query.on(rows.table(), rows.totals());
  }

  @Override
  public double[] quantiles(Query<double[]> query, double[] shares, boolean distinct) {
    PartFiles parts = files;
    JavaRDD<Double> all =
        partitions
            .numbers()
            .flatMap(partition -> Arrays.stream(ask(parts, partition, query)).iterator());
    JavaRDD<Double> sorted =
        (distinct ? all.distinct() : all).sortBy(value -> value, true, partitions.count());
    long last = sorted.count() - 1;
    Set<Long> ranks = new TreeSet<>();
    for (double share : shares) {
      ranks.add((long) Math.floor(share * last));
      ranks.add((long) Math.ceil(share * last));
    }
    Map<Long, Double> values = new HashMap<>();
    sorted
        .zipWithIndex()
        .filter(ranked -> ranks.contains(ranked._2()))
        .collect()
        .forEach(ranked -> values.put(ranked._2(), ranked._1()));
    return Arrays.stream(shares)
        .map(
            share -> {
              double rank = share * last;
              double below = Objects.requireNonNull(values.get((long) Math.floor(rank)));
              double above = Objects.requireNonNull(values.get((long) Math.ceil(rank)));
              return below + (rank - Math.floor(rank)) * (above - below);
            })
        .toArray();
  }
}
