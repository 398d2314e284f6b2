package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.covlda.internal.math.Assignment;
import dev.covlda.internal.math.Ranking;
import dev.covlda.io.internal.output.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Whole fits, held to known truth and to other tools' results. The data are fixed, so only Monte
 * Carlo error varies with the seed; we judge that under 1 seed in 50 would fail a test here.
 */
@Tag("slow")
class RecoveryTest {
  private static final List<Object> SHORT = List.of("--chains", 2, "--warmup", 500, "--draws", 300);

  @TempDir Path out;

  @Test
  void theExampleFitsWithoutWarningsAndShowsItsTrueEffects() throws IOException {
    fit(
        Forest.COUNTS.getParent(),
        "--clusters",
        4,
        "--formula",
        "~ elevation + moisture + history");

    assertThat(Forest.record(out).list("warnings", String.class)).isEmpty();
    int marsh = clusterWith("marsh_alder; silver_willow");
    PlainTable coefficients = table("coefficients.csv");
    assertThat(coefficients.numbers("mean")[5 * marsh + 2]).isCloseTo(0.13, within(0.025));
    assertThat(coefficients.texts("significant").subList(5 * marsh + 1, 5 * marsh + 5))
        .containsExactly("true", "true", "false", "false");
  }

  @Test
  void recoversTheKnownTruthWithDefaultSettings() {
    Path data = data("known-truth");
    fit(data, "--clusters", 4, "--level", 0.99);

    double[][] truth = PlainTable.read(data.resolve("true-composition.csv")).columns();
    double[][] found = table("composition.csv").columns();
    int[] match = Assignment.matchCompositions(truth, found);
    double[] values = PlainTable.read(data.resolve("true-coefficients.csv")).numbers("value");
    PlainTable coefficients = table("coefficients.csv");
    int held = 0;
    double error = 0;
    for (int cluster = 0; cluster < 4; cluster++) {
      error += Assignment.totalVariation(truth[cluster], found[match[cluster]]) / 4;
      for (int term = 0; term < 5; term++) {
        double value = values[5 * cluster + term];
        int row = 5 * match[cluster] + term;
        boolean inside =
            coefficients.numbers("lower")[row] <= value
                && value <= coefficients.numbers("upper")[row];
        held += inside ? 1 : 0;
      }
    }
    assertThat(held).isGreaterThanOrEqualTo(18);
    assertThat(error).isLessThanOrEqualTo(0.05);
    assertThat(Arrays.stream(coefficients.numbers("rhat"))).allMatch(rhat -> rhat <= 1.05);
  }

  @Test
  void choosesFourClustersForThePackagesOwnData() throws IOException {
    fit(data("ldacov-sim"), "--chains", 1, "--draws", 10);

    assertThat(Forest.record(out).real("clusters")).isEqualTo(4);
  }

  @Test
  void thePublishedMethodFindsHerbsRisingOnSaturday() {
    fit(
        data("grocery"),
        "--method",
        "published",
        "--clusters",
        4,
        "--formula",
        "~ saturday + greater6days",
        SHORT);

    // Herbs need not be among the top categories of the large cluster that holds them.
    PlainTable composition = table("composition.csv");
    int herbs = composition.texts("category").indexOf("fresh.herbs");
    double[] shares =
        IntStream.rangeClosed(1, 4)
            .mapToDouble(cluster -> composition.numbers("cluster_" + cluster)[herbs])
            .toArray();
    assertThat(table("coefficients.csv").numbers("lower")[3 * Ranking.decreasing(shares)[0] + 1])
        .isPositive();
  }

  /** The bounds are what stm 1.3.7 scores on the same split. */
  @Test
  void predictsHeldOutGroceriesBetterThanStm(@TempDir Path folder) throws IOException {
    Path data = data("grocery");
    List<String> header = PlainTable.read(data.resolve("counts.csv")).header();
    Path names = Files.write(folder.resolve("vocab.txt"), header.subList(1, header.size()));
    List<Object> reading =
        List.of("--vocabulary", names, "--covariates", data.resolve("covariates.csv"));
    Cli.ok(
        "fit",
        data.resolve("split/train.ldac"),
        reading,
        "--clusters",
        4,
        SHORT,
        "--seed",
        1,
        "--out",
        out);

    Cli run =
        Cli.ok(
            "evaluate",
            out,
            "--counts",
            data.resolve("counts.csv"),
            "--held-out",
            data.resolve("split/test.ldac"),
            "--json");

    assertThat(Json.parse(run.out()).real("held_out")).isGreaterThan(-3.848);
    assertThat(Json.parse(run.out()).real("coherence")).isGreaterThan(0.224);
  }

  private void fit(Path data, Object... flags) {
    Cli.ok(
        "fit",
        data.resolve("counts.csv"),
        "--covariates",
        data.resolve("covariates.csv"),
        List.of(flags),
        "--seed",
        1,
        "--no-report",
        "--out",
        out);
  }

  /** Returns the first cluster that has a category among its top ones. */
  private int clusterWith(String category) {
    List<String> top = table("clusters.csv").texts("top_categories");
    return IntStream.range(0, top.size())
        .filter(cluster -> top.get(cluster).contains(category))
        .findFirst()
        .orElseThrow();
  }

  private PlainTable table(String name) {
    return PlainTable.read(out.resolve(name));
  }

  private static Path data(String name) {
    String folder = System.getProperty("covlda.data", "");
    assumeFalse(folder.isEmpty(), "-Dcovlda.data does not name the folder of real data");
    return Path.of(folder, name);
  }
}
