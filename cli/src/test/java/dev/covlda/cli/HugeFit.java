package dev.covlda.cli;

import dev.covlda.Counts;
import dev.covlda.CovariateLda;
import dev.covlda.Design;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.DrawVariable;
import dev.covlda.internal.result.Draws;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.Means;
import dev.covlda.internal.result.PaperVariables;
import dev.covlda.internal.result.RunFacts;
import dev.covlda.internal.result.Snapshots;
import dev.covlda.internal.settings.Settings;
import dev.covlda.io.internal.formula.DesignCoding;
import dev.covlda.io.internal.input.Column;
import dev.covlda.io.internal.input.CovariateTable;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.RunRecord;
import dev.covlda.io.internal.store.StoredFit;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Random numbers in the shape of a fit of 500,000 units, 50,000 categories and 50 clusters. */
final class HugeFit {
  static final int UNITS = 500_000;
  static final int CATEGORIES = 50_000;
  static final int CLUSTERS = 50;

  private HugeFit() {}

  private record RandomDraws(DrawLayout layout, int chains, int length) implements Draws {
    @Override
    public void read(int chain, int draw, double[] row) {
      SplittableRandom random = new SplittableRandom((long) chain * length + draw);
      Arrays.setAll(row, column -> 0.1 + 0.2 * random.nextDouble());
    }
  }

  private static Snapshots<?> noDraws(DrawVariable variable) {
    return Snapshots.of(variable, new int[0], (chain, snapshot) -> null);
  }

  static StoredFit create() {
    SplittableRandom random = new SplittableRandom(1);
    Counts counts =
        Counts.wrapSparse(
            CATEGORIES,
            IntStream.rangeClosed(0, UNITS).toArray(),
            random.ints(UNITS, 0, CATEGORIES).toArray(),
            random.ints(UNITS, 1, 100).toArray());
    List<String> soils = List.of("clay", "loam", "sand");
    CovariateTable covariates =
        new CovariateTable(
            counts.unitNames(),
            List.of(
                Column.ofNumbers("x", random.doubles(UNITS).toArray()),
                Column.ofNumbers("y", random.doubles(UNITS).toArray()),
                Column.ofTexts("soil", random.ints(UNITS, 0, 3).mapToObj(soils::get).toList()),
                Column.ofTexts("label", counts.unitNames())));
    DesignCoding coding = DesignCoding.learn("~ x + y + soil", covariates, null);
    Design design = coding.apply(covariates, null);
    Settings settings =
        ConfiguredLda.settingsOf(CovariateLda.builder().clusters(CLUSTERS).seed(1).build());
    RunFacts facts =
        new RunFacts(
            Collections.nCopies(CLUSTERS, new RunFacts.Cluster(1.0 / CLUSTERS, 0.1, 0.9)),
            IntStream.range(0, 4).mapToObj(id -> new RunFacts.Chain(id, 1, 0.9, null)).toList(),
            null,
            false,
            "none",
            false);
    FitResult result =
        new FitResult(
            settings,
            counts,
            design,
            new RandomDraws(
                new DrawLayout(PaperVariables.small(CLUSTERS, design.terms().size(), true)),
                4,
                1000),
            List.of(
                noDraws(PaperVariables.composition(CLUSTERS, CATEGORIES, false)),
                noDraws(PaperVariables.abundance(UNITS, CLUSTERS, false))),
            means(counts, random),
            facts);
    Dataset data = new Dataset(counts, design, covariates, coding, List.of(), Map.of());
    RunRecord record = RunRecord.of(List.of("fit"), new Json(), settings, 0.95, null, data);
    return new StoredFit(result, covariates, coding, record);
  }

  private static Means means(Counts counts, SplittableRandom random) {
    double[][] composition = new double[CLUSTERS][];
    Arrays.setAll(composition, k -> random.doubles(CATEGORIES, 0, 2.0 / CATEGORIES).toArray());
    float[] abundance = new float[UNITS * CLUSTERS];
    for (int at = 0; at < abundance.length; at++) {
      abundance[at] = random.nextFloat() * 2 * counts.unitTotal(at / CLUSTERS) / CLUSTERS;
    }
    // No unit is empty, so the rate shares are never read.
    return new Means(composition, abundance, new float[0]);
  }
}
