package dev.covlda.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.Counts;
import dev.covlda.Design;
import dev.covlda.PriorScale;
import dev.covlda.internal.kernel.Kernels;
import dev.covlda.internal.layout.Scaling;
import dev.covlda.internal.result.FitResult;
import dev.covlda.internal.result.TableSize;
import dev.covlda.internal.settings.Settings;
import dev.covlda.internal.summary.Coherence;
import dev.covlda.io.internal.input.InputSettings;
import dev.covlda.io.internal.input.dataset.Dataset;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.StoredFit;
import dev.covlda.spark.internal.Fixture.Outcome;
import dev.covlda.spark.internal.cluster.SharedFolder;
import dev.covlda.spark.internal.input.Source;
import dev.covlda.spark.internal.input.SpreadTable;
import dev.covlda.spark.internal.input.TableReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is read and written, with a driver that holds a third of the units. */
class CommandTest {
  private static SparkSession session;
  @TempDir Path work;

  @BeforeAll
  static void start() {
    session = Fixture.start(2, "JavaSerializer");
  }

  @AfterAll
  static void stop() {
    session.stop();
  }

  @Test
  void resultsDescribeTheWholeTable() throws IOException {
    Path csv = Files.write(work.resolve("counts.csv"), Fixture.longLines());
    Path parquet = work.resolve("counts");
    session
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(csv.toString())
        .repartition(2)
        .write()
        .parquet(parquet.toString());
    Path out = work.resolve("my fit");
    Object[] arguments = {
      parquet,
      "--covariates",
      Fixture.COVARIATES,
      "--out",
      out,
      "--clusters",
      4,
      "--chains",
      2,
      "--starts",
      2,
      "--independent-starts",
      "--warmup",
      10,
      "--draws",
      6,
      "--seed",
      1,
      "--partitions",
      3,
      "--sample-units",
      100
    };

    Outcome outcome = Fixture.command(arguments);

    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.err()).contains("a random sample of 100 units");
    assertThat(outcome.out()).contains("300 units");
    assertThat(outcome.err().contains("slower scalar loops"))
        .isEqualTo(Kernels.best() == Kernels.SCALAR);
    assertThat(out.resolve("report.html")).content().contains("a random sample of 100 units");
    assertThat(out.resolve("proportions.csv")).doesNotExist();
    assertThat(Json.parse(Files.readString(out.resolve("run.json"))).real("units")).isEqualTo(300);
    Counts whole = Fixture.forest().counts();
    try (StoredFit stored = FitFile.open(out)) {
      FitResult fit = stored.result();
      assertThat(fit.counts().units()).isEqualTo(100);
      assertThat(fit.size()).isEqualTo(TableSize.of(whole));
      double[] coherence = Coherence.of(whole, fit.means().composition());
      Map<String, double[]> abundance = rows(out.resolve("abundance"));
      assertThat(abundance.keySet()).containsExactlyInAnyOrderElementsOf(whole.unitNames());
      for (int cluster = 0; cluster < 4; cluster++) {
        int at = cluster;
        assertThat(fit.facts().clusters().get(at).coherence())
            .isCloseTo(coherence[at], within(1e-12));
        assertThat(abundance.values().stream().mapToDouble(row -> row[at]).sum() / whole.tokens())
            .isCloseTo(fit.facts().clusters().get(at).share(), within(1e-6));
        for (int unit = 0; unit < 100; unit++) {
          assertThat((float) abundance.get(fit.counts().unitNames().get(unit))[at])
              .isEqualTo(fit.means().abundance()[4 * unit + at]);
        }
      }
      int[] snapshot = fit.abundances().read(1, 0);
      for (int unit = 0; unit < 100; unit++) {
        assertThat(Arrays.stream(snapshot, 4 * unit, 4 * unit + 4).sum())
            .isEqualTo(fit.counts().unitTotal(unit));
      }
    }
    assertThat(rows(out.resolve("proportions")).values())
        .allSatisfy(row -> assertThat(Arrays.stream(row).sum()).isCloseTo(1, within(1e-5)));
    assertThat(Fixture.command(arguments).err()).contains("already holds a fit");
  }

  private static Map<String, double[]> rows(Path folder) throws IOException {
    Map<String, double[]> rows = new HashMap<>();
    for (String line : Fixture.parts(folder)) {
      String[] cells = line.split(",");
      rows.put(cells[0], Arrays.stream(cells).skip(1).mapToDouble(Double::parseDouble).toArray());
    }
    return rows;
  }

  @Test
  void theFormulaAndTheScalingLearnFromEveryUnit() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(Fixture.COVARIATES));
    for (int row = 1; row <= 6; row++) {
      lines.set(row, lines.get(row).replaceFirst("ancient|burned|logged", "rare" + row));
    }
    Path covariates = Files.write(work.resolve("covariates.csv"), lines);
    Path counts = Files.write(work.resolve("counts.csv"), Fixture.longLines());
    InputSettings settings = new InputSettings();
    settings.formula =
        "~ poly(scale(elevation), 2) + ns(moisture, 3) + history + factor(x) + I(y > 100) + offset(log(.total))";
    Dataset local = Fixture.readLocally(counts, covariates, settings.formula);
    Source source = Source.open(session, counts.toString());

    SpreadTable table =
        new TableReader(source, Source.open(session, covariates.toString()), settings)
            .read(SharedFolder.at(source.spark(), work.resolve("table").toString()), 3, 100);

    assertThat(table.sample().covariates().column("history").texts().stream().distinct())
        .hasSizeLessThan(9);
    Design design = table.sample().coding().applyWithTotals(local.covariates(), local.counts());
    assertThat(design.terms()).isEqualTo(local.design().terms());
    for (int term = 0; term < design.terms().size(); term++) {
      for (int unit = 0; unit < design.units(); unit++) {
        assertThat(design.value(unit, term))
            .isCloseTo(local.design().value(unit, term), within(1e-10));
      }
    }
    Scaling scaling = table.layOut(new Settings(Map.of()));
    Scaling expected = Scaling.of(local.design(), PriorScale.SCALED);
    assertThat(scaling.centres()).containsExactly(expected.centres(), within(1e-10));
    assertThat(scaling.scales()).containsExactly(expected.scales(), within(1e-10));
    assertThat(scaling.offsetCentre()).isCloseTo(expected.offsetCentre(), within(1e-10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          d,oak,-1  |         |                         | unit 'd', category 'oak': '-1' is negative
          d,oak,0.5 |         |                         | '0.5' is not a whole number
          d,oak     |         |                         | the row 'd,oak' does not have the header's cells
          ,oak,1    |         |                         | a row's unit is blank
          e,oak,1   |         |                         | it lacks 1 id of
                    | d,5     |                         | the id 'd' is repeated
          e,oak,1   | e,NA    |                         | the value of unit 'e' is missing
          e,oak,1   | e,wet   |                         | unit 'e': 'wet' is not a number
                    |         | --formula=~rian         | rain
                    |         | --formula=~rain+I(2*rain) | 'I(2 * rain)' follows from 'rain'
                    |         | --formula=~log(rain-1)  | the result for unit 'a' is not a finite number
                    |         | --partitions=9          | Give fewer --partitions
                    |         | --method=two-stage      | only --method joint
                    |         | --kernel=collapsed      | only --kernel blocked
                    |         | --gradient-moves=on     | needs the whole table
          """)
  void refusesBadInput(String cell, String covariate, String flag, String message)
      throws IOException {
    List<String> counts =
        new ArrayList<>(List.of("plot,tree,n", "a,oak,1", "b,elm,2", "c,oak,3", "d,elm,4"));
    List<String> covariates = new ArrayList<>(List.of("plot,rain", "a,1", "b,2", "c,4", "d,8"));
    if (cell != null) {
      counts.add(cell);
    }
    if (covariate != null) {
      covariates.add(covariate);
    }

    Outcome outcome =
        Fixture.command(
            Files.write(work.resolve("counts.csv"), counts),
            "--covariates=" + Files.write(work.resolve("covariates.csv"), covariates),
            "--out=" + work.resolve("out"),
            "--clusters=2",
            flag == null ? "--quiet" : flag);

    assertThat(outcome.err()).contains(message);
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(work.resolve("out/run.json")).doesNotExist();
  }

  @Test
  void refusesRandomTermsByNameBeforeItReadsOrWritesAnything() {
    Path out = work.resolve("untouched");
    Outcome outcome =
        Fixture.command(
            work.resolve("absent.csv"),
            "--formula=~ . + (x || site) + gp(east, north)",
            "--clusters=2",
            "--out=" + out);
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("Spark cannot fit (x || site) or gp(east, north)");
    assertThat(out).doesNotExist();
  }

  @Test
  void refusesAMissingFileAndAnUnknownNumberOfClusters() {
    Path absent = work.resolve("absent.csv");
    Outcome missing = Fixture.command(absent, "--out", work, "--clusters", 2);
    assertThat(missing.status()).isEqualTo(2);
    assertThat(missing.err()).contains("absent.csv");
    assertThat(Fixture.command(absent, "--out", work).err())
        .contains("give a number with --clusters");
  }
}
