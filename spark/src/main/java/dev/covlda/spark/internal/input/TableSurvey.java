package dev.covlda.spark.internal.input;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.layout.ColumnSummary;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.result.TableSize;
import dev.covlda.io.InputException;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.Names;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.store.Fingerprints;
import dev.covlda.spark.internal.cluster.Partitions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.CombinationSampler;

/** Gathers what the driver must know of a table in partitions, in memory that has a bound. */
record TableSurvey(
    Partitions partitions,
    PartFiles files,
    List<String> categories,
    List<Joiner.Facts> facts,
    int mostSampled) {

  /** Long units make the sample smaller, down to a least number. */
  private static final long MOST_SAMPLED_CELLS = 2_000_000;

  private static final long LEAST_SAMPLED = 100;

  private record Sample(PartCells cells, PartRows rows) implements Serializable {}

  private record Coded(List<ColumnSummary> columns, Map<String, String> fingerprints)
      implements Serializable {}

  /** Codes the formula. {@code name} stands for the counts in messages. */
  SpreadTable code(
      String name,
      String formula,
      List<String> dotColumns,
      Map<String, String> references,
      List<String> notes) {
    TableSize size = size(name);
    int[][] sampled = choose(size);
    PartFiles parts = files;
    List<Sample> samples =
        partitions.each(
            partition ->
                new Sample(
                    parts.cells(partition).select(sampled[partition]),
                    parts.rows(partition).select(sampled[partition])));
    PartRows rows = PartRows.join(samples.stream().map(Sample::rows).toList());
    Counts counts =
        PartCells.join(samples.stream().map(Sample::cells).toList())
            .counts(categories.size())
            .withNames(rows.names(), categories);
    DesignCoding coding =
        DesignCoding.learn(
            formula,
            dotColumns,
            references,
            rows.table(),
            rows.totals(),
            new SpreadUnits(partitions, files));
    List<String> all = new ArrayList<>(notes);
    if (counts.units() < size.units()) {
      all.add(
          ("The fit uses all "
                  + Names.amount(size.units(), "unit")
                  + ", but fit.h5 holds a random sample of ")
              + Names.amount(counts.units(), "unit")
              + ". The effects, and the report's plots and checks of units, come from that sample.");
    }
    Dataset sample =
        new Dataset(
            counts, coding.apply(rows.table(), rows.totals()), rows.table(), coding, all, Map.of());
    List<Coded> coded = codeAll(coding.toJson());
    List<ColumnSummary> columns =
        IntStream.rangeClosed(0, coding.terms().size())
            .mapToObj(
                at ->
                    coded.stream()
                        .map(part -> part.columns.get(at))
                        .reduce(ColumnSummary::plus)
                        .orElseThrow())
            .toList();
    Map<String, String> fingerprints = fingerprints(coded);
    fingerprints.put("sample", Integer.toString(counts.units()));
    return new SpreadTable(partitions, files, size, sample, sampled, columns, fingerprints);
  }

  private TableSize size(String name) {
    PartFiles parts = files;
    long[] totals =
        partitions.reduce(
            partition -> parts.cells(partition).categoryTotals(parts.categories()),
            (one, other) -> {
              Arrays.setAll(one, category -> one[category] + other[category]);
              return one;
            });
    Set<Integer> unused = new HashSet<>();
    for (int category = 0; category < totals.length; category++) {
      if (totals[category] > Integer.MAX_VALUE) {
        throw new InputException(
            (name + ": the category " + Names.quote(categories.get(category)))
                + " holds more than 2,147,483,647 tokens, which is the limit. Drop it or split it.");
      } else if (totals[category] == 0) {
        unused.add(category);
      }
    }
    return new TableSize(
        facts.stream().mapToLong(Joiner.Facts::units).sum(),
        facts.stream().mapToLong(Joiner.Facts::cells).sum(),
        Arrays.stream(totals).sum(),
        unused);
  }

  /** Takes from each partition in proportion to its units. The seed of the fit has no say. */
  private int[][] choose(TableSize size) {
    long affordable = Math.max(LEAST_SAMPLED, MOST_SAMPLED_CELLS * size.units() / size.cells());
    long wanted = Math.min(Math.min(mostSampled, affordable), size.units());
    int[][] sampled = new int[facts.size()][];
    long before = 0;
    for (int partition = 0; partition < sampled.length; partition++) {
      int units = facts.get(partition).units();
      int quota = (int) (wanted * (before + units) / size.units() - wanted * before / size.units());
      sampled[partition] =
          quota == 0
              ? new int[0]
              : new CombinationSampler(Streams.of(0, partition), units, quota).sample();
      Arrays.sort(sampled[partition]);
      before += units;
    }
    return sampled;
  }

  private List<Coded> codeAll(String coding) {
    PartFiles parts = files;
    List<String> names = categories;
    return partitions.each(
        partition -> {
          PartRows rows = parts.rows(partition);
          Design design = rows.design(coding);
          Counts counts = parts.counts(partition).withNames(rows.names(), names);
          return new Coded(ColumnSummary.of(design), Fingerprints.of(counts, design));
        });
  }

  private static Map<String, String> fingerprints(List<Coded> parts) {
    Map<String, String> whole = new TreeMap<>(Map.of("partitions", Integer.toString(parts.size())));
    for (String key : parts.get(0).fingerprints.keySet()) {
      long hash = 0;
      for (Coded part : parts) {
        hash = Streams.child(hash, Objects.requireNonNull(part.fingerprints.get(key)));
      }
      whole.put(key, Long.toHexString(hash));
    }
    return whole;
  }
}
