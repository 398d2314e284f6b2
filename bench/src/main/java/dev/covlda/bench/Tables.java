package dev.covlda.bench;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.RandomTerm;
import dev.covlda.bench.probe.Table;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import dev.covlda.io.Data;
import dev.covlda.io.DataReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;

/** The data that benchmarks run on. */
public final class Tables {
  private static final int COVARIATES = 2;

  private Tables() {}

  /**
   * Reads any table that {@code covlda fit} reads. An empty text means no covariates or formula.
   */
  public static Table read(String counts, String covariates, String formula) {
    DataReader reader = new DataReader();
    if (!covariates.isEmpty()) {
      reader = reader.covariates(Path.of(covariates));
    }
    if (!formula.isEmpty()) {
      reader = reader.formula(formula);
    }
    Data data = reader.read(Path.of(counts));
    return new Table(data.counts(), data.design());
  }

  /** Simulates a table, the same one every time. */
  public static Table simulate(int units, int categories, int clusters, int tokensPerUnit) {
    Simulation.Data data =
        Simulation.of(Scenario.random(units, categories, clusters, COVARIATES, tokensPerUnit), 1)
            .data();
    return new Table(data.counts(), data.design());
  }

  /**
   * Returns a table with every count multiplied, and with its units dealt at random among the
   * levels of one more factor and one more random intercept. Either is left out if it has no
   * levels.
   */
  public static Table reshape(Table table, int multiplier, int levels, int groups) {
    Counts counts = table.counts();
    Design design =
        levels < 2
            ? table.design()
            : withFactor(table.design(), deal(counts.units(), levels, 0), levels);
    if (groups > 0) {
      design =
          design.with(
              RandomTerm.intercepts(
                  "dealt group",
                  Arrays.stream(deal(counts.units(), groups, 1))
                      .mapToObj(Integer::toString)
                      .toList()));
    }
    return new Table(
        Counts.wrapSparse(
            counts.categories(),
            IntStream.rangeClosed(0, counts.units()).map(counts::firstCell).toArray(),
            IntStream.range(0, counts.cells()).map(counts::category).toArray(),
            IntStream.range(0, counts.cells())
                .map(cell -> Math.multiplyExact(multiplier, counts.count(cell)))
                .toArray()),
        design);
  }

  private static int[] deal(int units, int levels, int stream) {
    return ArraySampler.shuffle(
        Streams.of(1, stream), IntStream.range(0, units).map(unit -> unit % levels).toArray());
  }

  private static Design withFactor(Design design, int[] levelOfUnit, int levels) {
    List<String> names = new ArrayList<>(design.terms());
    int terms = names.size();
    IntStream.range(1, levels).forEach(level -> names.add("dealt level " + level));
    double[][] columns = new double[names.size()][design.units()];
    for (int unit = 0; unit < design.units(); unit++) {
      for (int term = 0; term < terms; term++) {
        columns[term][unit] = design.value(unit, term);
      }
      if (levelOfUnit[unit] > 0) {
        columns[terms + levelOfUnit[unit] - 1][unit] = 1;
      }
    }
    Design wider =
        Design.ofColumns(names, columns)
            .withOffset(IntStream.range(0, design.units()).mapToDouble(design::offset).toArray());
    for (RandomTerm term : design.randomTerms()) {
      wider = wider.with(term);
    }
    return wider;
  }
}
