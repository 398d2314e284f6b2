package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.covlda.internal.math.Assignment;
import dev.covlda.io.internal.output.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.descriptive.Variance;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Predicts, evaluates and selects on simulated data. Seeds are fixed, and each bound is several
 * standard errors wide: with fresh seeds about one run in 200 would fail.
 */
class AnalysisCommandsTest {
  private static final List<Object> QUICK =
      List.of("--chains", 2, "--warmup", 200, "--draws", 200, "--seed", 1, "--quiet");

  @TempDir static Path shared;
  @TempDir Path folder;
  private static Path data;
  private static Path fit;

  @BeforeAll
  static void simulateAndFit() throws IOException {
    data = shared.resolve("data");
    Cli.ok(
        "simulate",
        "--clusters",
        3,
        "--categories",
        20,
        "--new-units",
        300,
        "--seed",
        1,
        "--out",
        data);
    Path full = shared.resolve("full");
    Cli.ok(
        "fit", data.resolve("counts.csv"), covariates(""), "--clusters", 3, QUICK, "--out", full);
    fit = Files.createDirectory(shared.resolve("fit"));
    Files.copy(full.resolve("fit.h5"), fit.resolve("fit.h5"));
  }

  @Test
  void predictsNewUnitsFromCovariatesAlikeOnAnyThreads() {
    Cli.ok("predict", fit, covariates("new-"), "--threads", 1, "--out", folder.resolve("one"));
    Cli.ok("predict", fit, covariates("new-"), "--threads", 3, "--out", folder);

    PlainTable expected = PlainTable.read(folder.resolve("expected_counts.csv"));
    assertThat(correlation(expected.cells(), table("new-true-expected-counts.csv").cells()))
        .isGreaterThan(0.99);
    assertThat(expected.texts("unit")).isEqualTo(table("new-counts.csv").texts("id"));
    assertThat(folder.resolve("count_intervals.csv"))
        .hasSameTextualContentAs(folder.resolve("one/count_intervals.csv"));

    PlainTable intervals = PlainTable.read(folder.resolve("count_intervals.csv"));
    double[] lower = intervals.numbers("predictive_lower");
    double[] upper = intervals.numbers("predictive_upper");
    double[] seen = table("new-counts.csv").cells();
    long inside =
        IntStream.range(0, seen.length)
            .filter(i -> lower[i] <= seen[i] && seen[i] <= upper[i])
            .count();
    // Intervals that end on whole counts hold more than their level.
    assertThat(inside / (double) seen.length).isBetween(0.95, 0.995);
  }

  @Test
  void leavingOutIntervalsChangesNoExpectedValue() {
    Path plain = folder.resolve("plain");
    Cli.ok("predict", fit, covariates("new-"), "--no-intervals", "--out", plain);
    Cli.ok("predict", fit, covariates("new-"), "--no-count-table", "--out", folder);

    for (String name : List.of("abundance.csv", "proportions.csv")) {
      assertThat(plain.resolve(name)).hasSameTextualContentAs(folder.resolve(name));
    }
    assertThat(plain.resolve("expected_counts.csv")).exists();
    assertThat(plain.resolve("abundance_intervals.csv")).doesNotExist();
    assertThat(folder.resolve("abundance_intervals.csv")).exists();
    assertThat(folder.resolve("expected_counts.csv")).doesNotExist();
  }

  @Test
  void warnsWhenTheHeldOutTokensAreTheFittedOnes() {
    assertThat(Cli.ok("evaluate", fit, "--held-out", data.resolve("counts.csv")).err())
        .contains("were fitted");
  }

  @Test
  void placesNewUnitsWithCategoriesMatchedByName() throws IOException {
    Path counts = data.resolve("new-counts.csv");
    Cli.ok(
        "predict", fit, covariates("new-"), "--counts", counts, "--out", folder.resolve("plain"));
    List<String> shuffled = new ArrayList<>();
    for (String line : Files.readAllLines(counts)) {
      List<String> fields = new ArrayList<>(List.of(line.split(",")));
      Collections.reverse(fields.subList(1, fields.size()));
      fields.add(3, shuffled.isEmpty() ? "stranger" : "2");
      shuffled.add(String.join(",", fields));
    }
    Path other = Files.write(folder.resolve("shuffled.csv"), shuffled);

    Cli run = Cli.ok("predict", fit, covariates("new-"), "--counts", other, "--out", folder);

    assertThat(run.err()).contains("1 category unknown", "600 tokens", "'stranger'");
    assertThat(folder.resolve("abundance.csv"))
        .hasSameTextualContentAs(folder.resolve("plain/abundance.csv"));
    int[] match =
        Assignment.matchCompositions(table("true-composition.csv").columns(), fitted().columns());
    double[][] found = PlainTable.read(folder.resolve("abundance.csv")).columns();
    double[][] truth = table("new-true-abundance.csv").columns();
    for (int cluster = 0; cluster < 3; cluster++) {
      assertThat(correlation(truth[cluster], found[match[cluster]])).isGreaterThan(0.95);
    }
  }

  @Test
  void predictGuardsTheFitAndQuestionsOddInput() throws IOException {
    assertThat(Cli.refusal("predict", fit, covariates("new-"), "--out", fit, "--overwrite"))
        .contains("holds a fit");
    Path far = Files.writeString(folder.resolve("far.csv"), "id,x1,x2,x3\na,0,0,0\nb,0,50,0\n");
    assertThat(Cli.ok("predict", fit, "--covariates", far, "--out", folder.resolve("far")).err())
        .contains("'x2' is far outside", "1 unit: 'b'");
    Path alien = Files.writeString(folder.resolve("alien.csv"), "id,oak,elm\na,1,2\nb,3,4\n");
    assertThat(Cli.refusal("predict", fit, "--covariates", far, "--counts", alien, "--out", folder))
        .contains("shares no category name");
  }

  /** A unit that one cluster fills has that cluster's composition as its prediction. */
  @Test
  void scoresHeldOutTokensByUnitName() throws IOException {
    PlainTable proportions = PlainTable.read(shared.resolve("full/proportions.csv"));
    double[] first = proportions.numbers("cluster_1");
    int pure =
        IntStream.range(0, first.length)
            .reduce((a, b) -> first[b] > first[a] ? b : a)
            .orElseThrow();
    int common =
        IntStream.range(0, 20)
            .reduce((a, b) -> fitted().row(b)[0] > fitted().row(a)[0] ? b : a)
            .orElseThrow();
    Path heldOut =
        Files.writeString(
            folder.resolve("held.csv"),
            "id,c" + (common + 1) + "\nnobody,9\nu" + (pure + 1) + ",4\n");

    Cli run = Cli.ok("evaluate", fit, "--held-out", heldOut, "--json");

    Json scores = Json.parse(run.out());
    assertThat(scores.real("held_out")).isCloseTo(Math.log(fitted().row(common)[0]), within(0.05));
    assertThat(scores.real("held_out_tokens")).isEqualTo(4);
    assertThat(run.err()).contains("'nobody'");
  }

  @Test
  void scoresAnotherToolsTableEitherWayRound() throws IOException {
    Path counts =
        Files.writeString(
            folder.resolve("counts.csv"),
            "id,c,a,b\nu,1,1,1\nv,0,1,1\nw,0,1,0\nx,0,1,0\ny,0,0,0\n");
    Path tall = Files.writeString(folder.resolve("tall.csv"), "word,T1\na,0.5\nb,0.3\nc,0.2\n");
    Path wide = Files.writeString(folder.resolve("wide.csv"), "topic,b,a,c\nT1,-1.2,-0.7,-1.6\n");

    for (Path table : List.of(tall, wide)) {
      assertThat(Cli.ok("evaluate", "--composition", table, "--counts", counts).out())
          .contains("Coherence: 0.1500", "a, b, c");
    }
    assertThat(Cli.refusal("evaluate", "--counts", counts)).contains("--composition");
  }

  @Test
  void aFitScoresAsItsOwnCompositionTableDoes() {
    Path counts = data.resolve("counts.csv");
    Path table = shared.resolve("full/composition.csv");

    assertThat(Cli.ok("evaluate", fit, "--json").out())
        .isEqualTo(Cli.ok("evaluate", "--composition", table, "--counts", counts, "--json").out());
  }

  @Test
  void heldOutCellsFavourTheTrueNumberOverFewer() {
    Cli run =
        Cli.ok(
            "select",
            data.resolve("counts.csv"),
            covariates(""),
            "--clusters=1,3",
            "--splits=1",
            "--held-out=cells",
            QUICK,
            "--out",
            folder);
    assertThat(run.out()).contains("Recommended: --clusters 3");
  }

  @Test
  void selectStopsGainingAtTheTrueNumberOfClusters() {
    Path counts = data.resolve("counts.csv");
    Cli run =
        Cli.ok(
            "select",
            counts,
            covariates(""),
            "--clusters",
            "1..3,4",
            "--splits",
            1,
            QUICK,
            "--out",
            folder);

    PlainTable table = PlainTable.read(folder.resolve("select.csv"));
    assertThat(table.texts("recommended")).containsExactly("false", "false", "true", "false");
    assertThat(Arrays.copyOf(table.numbers("score"), 3)).isSorted();
    assertThat(run.out()).contains("Recommended: --clusters 3");
    assertThat(Cli.refusal("select", counts, "--clusters", "5..2", "--out", folder))
        .contains("2..12");
  }

  @Test
  void calibrateReportsEveryMethodAlikeOnAnyThreads() {
    List<Object> small =
        List.of(
            "--sets",
            2,
            "--units",
            60,
            "--categories",
            12,
            "--clusters",
            2,
            "--warmup",
            50,
            "--draws",
            50);

    String out = Cli.ok("calibrate", small, "--threads", 1).out();

    assertThat(out.lines().filter(line -> line.contains("both")).map(line -> line.split(" ")[0]))
        .containsExactly("joint", "two-stage", "published");
    assertThat(Cli.ok("calibrate", small, "--threads", 3).out()).isEqualTo(out);
  }

  private static List<Object> covariates(String prefix) {
    return List.of("--covariates", data.resolve(prefix + "covariates.csv"));
  }

  private static PlainTable table(String name) {
    return PlainTable.read(data.resolve(name));
  }

  private static PlainTable fitted() {
    return PlainTable.read(shared.resolve("full/composition.csv"));
  }

  private static double correlation(double[] first, double[] second) {
    double[] sums =
        IntStream.range(0, first.length).mapToDouble(at -> first[at] + second[at]).toArray();
    double one = Variance.of(first).getAsDouble();
    double other = Variance.of(second).getAsDouble();
    return (Variance.of(sums).getAsDouble() - one - other) / (2 * Math.sqrt(one * other));
  }
}
