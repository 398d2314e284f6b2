package dev.covlda.bench;

import dev.covlda.bench.probe.Table;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import dev.covlda.io.Data;
import dev.covlda.io.DataReader;
import java.nio.file.Path;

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
}
