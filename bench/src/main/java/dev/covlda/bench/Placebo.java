package dev.covlda.bench;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.internal.fit.Fit;
import dev.covlda.internal.math.Streams;
import dev.covlda.internal.run.RunControl;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.simulate.RandomFields;
import dev.covlda.internal.summary.FitSummary;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.input.dataset.DatasetReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A real table beside made-up covariates, which share its structure and cannot affect it. */
final class Placebo {
  private static final List<String> NAMES = List.of("p1", "p2", "p3");
  private static final double RANGE_IN_METRES = 150;

  /** A table of docs/validation.md, and how it is fitted. */
  enum Table {
    BCI("bci", "covariates-with-position.csv", 6, "", "gp(east, north)"),
    MOUSE("mouse", "covariates.csv", 5, "diet + ", "(1 | mouseID)");

    private final String folder;
    private final String covariates;
    private final int clusters;
    private final String realTerms;
    private final String remedy;

    Table(String folder, String covariates, int clusters, String realTerms, String remedy) {
      this.folder = folder;
      this.covariates = covariates;
      this.clusters = clusters;
      this.realTerms = realTerms;
      this.remedy = remedy;
    }

    String formula(boolean remedied) {
      return "~ " + realTerms + String.join(" + ", NAMES) + (remedied ? " + " + remedy : "");
    }
  }

  /** The parts of one fit's made-up and real slopes that are significant; NaN where it has none. */
  record Shares(double placebo, double real) {}

  private final Table table;
  private final long seed;
  private final Dataset data;

  Placebo(Path dataFolder, Table table, long seed) {
    this.table = table;
    this.seed = seed;
    Path folder = dataFolder.resolve(table.folder);
    InputSettings input = new InputSettings();
    input.covariates = folder.resolve(table.covariates);
    input.formula = "~ 1";
    data = new DatasetReader(input).read(folder.resolve("counts.csv"));
  }

  /** Fits one set. Its covariates depend on its number alone, so every model meets the same. */
  Shares fit(int set, String formula, Settings settings) {
    double[][] rows = draw(Streams.of(seed, set));
    List<Column> columns = new ArrayList<>(data.covariates().columns());
    for (String name : NAMES) {
      int index = NAMES.indexOf(name);
      columns.add(
          Column.ofNumbers(name, Arrays.stream(rows).mapToDouble(row -> row[index]).toArray()));
    }
    Counts counts = data.counts();
    CovariateTable covariates = new CovariateTable(counts.unitNames(), columns);
    Design design =
        DesignCoding.learn(formula, covariates, null).applyWithTotals(covariates, counts);
    Settings own =
        settings
            .with(Settings.CLUSTERS, Optional.of(table.clusters))
            .with(Settings.SEED, seed + set);
    RunControl control = RunControl.inMemory(1, step -> {}, () -> false);
    FitSummary summary = FitSummary.of(Fit.inMemory(counts, design, own, control), 0.95);
    return new Shares(
        significant(summary, NAMES::contains),
        significant(summary, term -> !NAMES.contains(term) && !term.equals(Design.INTERCEPT)));
  }

  /** Returns each unit's values: smooth fields on the island, and one draw for each mouse. */
  private double[][] draw(UniformRandomProvider random) {
    CovariateTable known = data.covariates();
    if (table == Table.BCI) {
      RandomFields fields = RandomFields.smooth(random, NAMES.size(), RANGE_IN_METRES);
      double[] east = known.column("east").numbers();
      double[] north = known.column("north").numbers();
      return IntStream.range(0, east.length)
          .mapToObj(unit -> fields.at(east[unit], north[unit]))
          .toArray(double[][]::new);
    }
    var normal = ZigguratSampler.NormalizedGaussian.of(random);
    Map<String, double[]> ofMouse = new HashMap<>();
    return known.column("mouseID").texts().stream()
        .map(
            mouse ->
                ofMouse.computeIfAbsent(mouse, unseen -> normal.samples(NAMES.size()).toArray()))
        .toArray(double[][]::new);
  }

  private static double significant(FitSummary summary, Predicate<String> terms) {
    return summary.coefficients().stream()
        .filter(row -> terms.test(row.term()))
        .mapToDouble(row -> row.posterior().significant() ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }
}
