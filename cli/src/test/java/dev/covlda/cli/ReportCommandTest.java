package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.covlda.internal.result.DrawLayout;
import dev.covlda.internal.result.FitResult;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.FitFile;
import dev.covlda.io.internal.store.StoredFit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The report's flags and numbers, without a browser. */
class ReportCommandTest {
  @TempDir static Path fit;
  @TempDir Path scratch;

  @BeforeAll
  static void fitOnce() {
    Cli.ok(fitWithReport(fit, "--draws=25"));
  }

  private static List<String> fitWithReport(Path out, String flag) {
    return Forest.fit(out, flag).stream().filter(word -> !word.equals("--no-report")).toList();
  }

  private static Json data(Path page) throws IOException {
    String html = Files.readString(page);
    int start = html.indexOf('{', html.indexOf("id=\"data\""));
    return Json.parse(html.substring(start, html.indexOf("</script>", start)));
  }

  private Json report(Path source, Object... flags) throws IOException {
    Path page = scratch.resolve("page.html");
    Cli.ok("report", source, "--out", page, "--overwrite", List.of(flags));
    return data(page);
  }

  @Test
  void writesAgainThePageThatFitWroteFromFitH5AloneInAnyLocale() throws IOException {
    Path copy = Files.copy(fit.resolve("fit.h5"), scratch.resolve("fit.h5"));
    Locale usual = Locale.getDefault();
    try {
      Locale.setDefault(Locale.forLanguageTag("ar-EG"));
      assertThat(Cli.ok("report", copy).out().strip())
          .isEqualTo(scratch.resolve("report.html").toString());
    } finally {
      Locale.setDefault(usual);
    }
    assertThat(Files.mismatch(scratch.resolve("report.html"), fit.resolve("report.html")))
        .isEqualTo(-1);
  }

  @Test
  void aLowerLevelNarrowsTheIntervals() throws IOException {
    Json wide = firstSlope(report(fit));
    Json narrow = firstSlope(report(fit, "--level=0.5"));
    assertThat(narrow.real("lower")).isGreaterThan(wide.real("lower"));
    assertThat(narrow.real("upper")).isLessThan(wide.real("upper"));
  }

  private static Json firstSlope(Json data) {
    return data.list("terms", Json.class).get(1).list("clusters", Json.class).get(0);
  }

  @Test
  void namesMayComeFromASpreadsheetWithOtherColumns() throws IOException {
    Path names = scratch.resolve("names.csv");
    Files.writeString(
        names, "\ufeffName;share;Cluster\r\nFen, wet;0,2;3\r\n;0,3;2\r\n2020;0,5;cluster_1\r\n");
    assertThat(report(fit, "--names", names).list("clusters", Json.class))
        .extracting(cluster -> cluster.get("name"))
        .containsExactly("2020", null, "Fen, wet");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          cluster,name/1,a/4,b | line 3, column 'cluster': '4' is not a cluster. Give a number from 1 to 3
          cluster,name/0,a     | '0' is not a cluster
          cluster,name/2,a/2,b | line 3, column 'cluster': cluster 2 is listed twice
          1,Ridge/2,Fen        | Start the file with the line cluster,name
          """)
  void refusesBadNames(String lines, String message) throws IOException {
    Path names = Files.writeString(scratch.resolve("names.csv"), lines.replace('/', '\n'));
    assertThat(Cli.refusal("report", fit, "--names", names)).contains("names.csv", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --coordinates=x          | two different columns
          --coordinates=x,x        | two different columns
          --coordinates=x,moisure  | 'moisture'
          --coordinates=x,history  | 'history' does not hold numbers
          --select=absent          | holds no select.csv
          --names=absent.csv       | absent.csv
          """)
  void refusesBadFlagsAndFitDoesSoBeforeItSamples(String flag, String message) throws IOException {
    byte[] before = Files.readAllBytes(fit.resolve("report.html"));
    assertThat(Cli.refusal("report", fit, flag)).contains(message);
    assertThat(fit.resolve("report.html")).hasBinaryContent(before);
    Path out = scratch.resolve("fit");
    assertThat(Cli.refusal(fitWithReport(out, flag))).contains(message);
    assertThat(out.resolve("checkpoints")).doesNotExist();
  }

  @Test
  void outNeverReplacesAFileUnasked() throws IOException {
    Path mine = Files.writeString(scratch.resolve("mine.html"), "mine");
    assertThat(Cli.refusal("report", fit, "--out", mine)).contains("--overwrite");
    assertThat(mine).hasContent("mine");
    assertThat(Cli.refusal("report", fit, "--out", fit.resolve("fit.h5"), "--overwrite"))
        .contains("ends in .html");
    assertThat(Cli.refusal("report", fit, "--out", scratch.resolve("a/b.html")))
        .contains("does not exist");
    assertThat(Cli.refusal("report", scratch)).contains("holds no fit");
  }

  @Test
  void refusesADamagedSelection() throws IOException {
    Files.writeString(
        scratch.resolve("select.csv"),
        "clusters,score,se,difference,difference_se,recommended\n2,high,0,0,0,true\n");
    assertThat(Cli.refusal("report", fit, "--select", scratch)).contains("line 2, column 'score'");
  }

  /** Whichever way a ratio is worded, it must be the effect that effects.csv finds by averaging. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ~ elevation + history                    | STEP LEVELS LEVELS
          ~ elevation * history                    | AVERAGED AVERAGED AVERAGED
          ~ 0 + history                            | AVERAGED AVERAGED
          ~ moisture + log(moisture) + x           | AVERAGED STEP
          ~ moisture + offset(log(moisture))       | AVERAGED
          """)
  void aCoefficientIsQuotedOnlyWhenItIsTheWholeEffect(String formula, String kinds)
      throws IOException {
    Cli.ok(Forest.fit(scratch, "--formula=" + formula, "--clusters=1"));
    List<Json> comparisons = report(scratch).list("comparisons", Json.class);
    assertThat(comparisons).extracting(each -> each.text("kind")).containsExactly(kinds.split(" "));
    PlainTable effects = PlainTable.read(scratch.resolve("effects.csv"));
    for (int row = 0; row < comparisons.size(); row++) {
      Json comparison = comparisons.get(row);
      double ratio = comparison.list("ratios", Json.class).get(0).real("mean");
      if (comparison.text("kind").equals("STEP")) {
        double change =
            Double.parseDouble(effects.texts("to").get(row))
                - Double.parseDouble(effects.texts("from").get(row));
        ratio = Math.pow(ratio, change / comparison.real("step"));
      }
      assertThat(ratio).isCloseTo(effects.numbers("rate_ratio")[row], withinPercentage(0.05));
    }
  }

  /**
   * A cell is zero with probability the product over clusters of (1 + lambda phi / N)^-N. The mean
   * of 100 replicates has a standard error under a fortieth of their 95% range, and the tolerance
   * is an eighth of it: five errors, which fails falsely about once in 100,000 runs.
   */
  @Test
  void replicatesHaveTheModelsMeanAndZeros() throws IOException {
    double total = 0;
    double zeros = 0;
    try (StoredFit stored = FitFile.open(fit)) {
      FitResult result = stored.result();
      DrawLayout layout = result.draws().layout();
      double[] row = new double[layout.columns()];
      for (int draw = 0; draw < 50; draw++) {
        result.draws().read(draw / 25, result.compositions().draw(draw % 25), row);
        float[] composition = result.compositions().read(draw / 25, draw % 25);
        double size = row[layout.dispersion(0)];
        for (int unit = 0; unit < 300; unit++) {
          double[] logZero = new double[30];
          for (int cluster = 0; cluster < 3; cluster++) {
            double rate = 1;
            for (int term = 0; term < layout.terms(); term++) {
              rate *=
                  Math.exp(
                      row[layout.coefficient(cluster, term)] * result.design().value(unit, term));
            }
            total += rate / (50 * 300);
            for (int category = 0; category < 30; category++) {
              logZero[category] -=
                  size * Math.log1p(rate * composition[cluster * 30 + category] / size);
            }
          }
          zeros += Arrays.stream(logZero).map(Math::exp).average().orElseThrow() / (50 * 300);
        }
      }
    }
    Json checks = data(fit.resolve("report.html")).object("checks");
    assertCentredOn(checks.object("meanTotal"), total);
    assertCentredOn(checks.object("zeroCells"), zeros);
    List<Double> categories =
        checks.object("categoryTotals").list("mean", Number.class, Number::doubleValue);
    assertThat(categories.stream().mapToDouble(each -> each).sum() / 300)
        .isCloseTo(total, within(tolerance(checks.object("meanTotal"))));
  }

  private static double tolerance(Json band) {
    return (band.real("upper") - band.real("lower")) / 8;
  }

  private static void assertCentredOn(Json band, double expected) {
    assertThat(band.real("mean")).isCloseTo(expected, within(tolerance(band)));
  }

  /** Even Poisson totals would have a standard deviation of 10, so this cannot fail by chance. */
  @Test
  void theChecksNoticeTotalsFixedByDesign() throws IOException {
    Path counts = scratch.resolve("counts.csv");
    Files.writeString(
        counts,
        IntStream.range(0, 100)
            .mapToObj(unit -> "u" + unit + "," + unit + "," + (100 - unit))
            .collect(Collectors.joining("\n", "id,a,b\n", "\n")));
    Cli.ok(
        "fit",
        counts,
        "--out",
        scratch,
        List.of("--clusters=2 --warmup=20 --draws=20 --seed=1".split(" ")));
    Json spread = data(scratch.resolve("report.html")).object("checks").object("spread");
    assertThat(spread.real("observed")).isZero();
    assertThat(spread.real("lower")).isGreaterThan(5);
  }

  @Test
  void theVerdictIsGoodOnlyWithoutWarnings() throws IOException {
    assertThat(data(fit.resolve("report.html")).object("trust").text("verdict"))
        .isIn("unsettled", "nearly", "rough");
    Path data = scratch.resolve("data");
    Path sound = scratch.resolve("fit");
    Cli.ok(
        "simulate",
        "--out",
        data,
        List.of(
            "--preset=random --clusters=1 --units=100 --categories=20 --dispersion=2 --seed=1"
                .split(" ")));
    Cli.ok(
        "fit",
        data.resolve("counts.csv"),
        "--covariates",
        data.resolve("covariates.csv"),
        "--out",
        sound,
        List.of("--clusters=1 --chains=2 --warmup=100 --draws=1200 --seed=1".split(" ")));
    assertThat(Forest.record(sound).list("warnings", String.class)).isEmpty();
    assertThat(report(sound).object("trust").text("verdict")).isEqualTo("good");
  }
}
