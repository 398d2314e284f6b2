package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.covlda.io.internal.output.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelChecksCommandTest {
  private static final Path MEADOW = Forest.ROOT.resolve("examples/meadow");
  private static final String MENDED = "~ grazing + wetness + (1 | site) + gp(east, north)";

  @TempDir Path folder;

  @Test
  void warningsReachEveryPlaceAndTheirRemediesEndThem() throws IOException {
    Path covariates = MEADOW.resolve("covariates.csv");
    Cli first = fit(MEADOW, covariates, "~ grazing + wetness");

    assertThat(first.err()).contains("--formula '" + MENDED + "'", "--clumps per-category");
    assertThat(failed("kind")).containsExactly("groups", "space", "clumps");
    assertThat(run().list("warnings", String.class)).anyMatch(each -> each.contains(MENDED));
    assertThat(folder.resolve("fit/report.html")).content().contains("leftover correlation");

    fit(MEADOW, covariates, MENDED, "--clumps", "per-category", "--no-report");
    assertThat(failed("kind")).isEmpty();
  }

  @Test
  void namedCoordinatesAreCheckedWithoutAReportAndRemembered() throws IOException {
    Path covariates = folder.resolve("covariates.csv");
    String text = Files.readString(MEADOW.resolve("covariates.csv"));
    Files.writeString(covariates, text.replace("east,north", "across,o'er"));

    fit(MEADOW, covariates, "~ grazing", "--coordinates", "across,o'er", "--no-report");

    assertThat(failed("remedy")).contains("gp(across, `o'er`)");
    assertThat(Cli.ok("summary", folder.resolve("fit")).err()).contains("gp(across, `o'\\''er`)'");
  }

  @Test
  void theForestComesFromTheModelAndPasses() throws IOException {
    Path forest = Forest.COUNTS.getParent();
    fit(
        forest,
        Forest.COVARIATES,
        "~ elevation + moisture + history",
        "--clusters=4",
        "--no-report");

    assertThat(failed("kind")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "bci; covariates-with-position.csv; ~ elevation + slope; gp(east, north)",
        "mouse; covariates.csv; ~ diet; (1 | mouseID)"
      })
  void realTablesGetTheirWarnings(String name, String covariates, String formula, String remedy)
      throws IOException {
    Path table = Path.of(System.getProperty("covlda.data", ""), name);
    assumeTrue(Files.exists(table.resolve(covariates)), "-Dcovlda.data does not hold " + name);

    fit(table, table.resolve(covariates), formula, "--clusters=5", "--no-report");

    assertThat(failed("remedy")).contains(remedy, "--totals separate", "--clumps per-category");
  }

  @Test
  void calibrateSetsTheRemedyBesideThePapersModel() {
    List<String> small =
        List.of(
            "--sets=2 --units=200 --categories=12 --clusters=2 --warmup=60 --draws=40".split(" "));

    List<String> rows =
        Cli.ok("calibrate", small, "--with=none", "--with=groups").out().lines().toList();

    assertThat(rows.get(1)).matches("none +paper .* 0 +0 +0 +0");
    assertThat(rows.get(2)).matches("groups +paper .* 2 +\\d +\\d +0");
    assertThat(rows.get(3)).matches("groups +remedy .* 0 +0 +0 +0");
    assertThat(Cli.refusal("calibrate", "--with=sites")).contains("groups, space, totals, clumps");
    assertThat(Cli.refusal("calibrate", "--with=none", "--methods=joint")).contains("--methods");
  }

  private Cli fit(Path table, Path covariates, String formula, String... more) {
    boolean sized = List.of(more).stream().anyMatch(flag -> flag.startsWith("--clusters"));
    return Cli.ok(
        "fit",
        table.resolve("counts.csv"),
        List.of("--covariates", covariates, "--formula", formula, "--out", folder.resolve("fit")),
        List.of("--chains=1 --warmup=120 --draws=20 --seed=1 --overwrite".split(" ")),
        sized ? List.of() : List.of("--clusters=3"),
        List.of(more));
  }

  private Json run() throws IOException {
    return Json.parse(Files.readString(folder.resolve("fit/run.json")));
  }

  private List<String> failed(String key) throws IOException {
    return run().list("failed_checks", Json.class, check -> check.text(key));
  }
}
