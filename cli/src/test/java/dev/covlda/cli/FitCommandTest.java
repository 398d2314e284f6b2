package dev.covlda.cli;

import static dev.covlda.cli.Forest.fit;
import static dev.covlda.cli.Forest.results;
import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.CovariateLda;
import dev.covlda.Posterior;
import dev.covlda.internal.fit.ConfiguredLda;
import dev.covlda.io.SavedFit;
import dev.covlda.io.internal.output.Json;
import dev.covlda.io.internal.store.SettingsJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitCommandTest {
  @TempDir static Path usual;
  private static Cli usualRun;

  @TempDir Path folder;

  @BeforeAll
  static void fitOnce() {
    usualRun = Cli.ok(fit(usual, "--threads=1", "--no-report=", "--title=Old growth"));
  }

  private static List<String> lines(String table) throws IOException {
    return Files.readAllLines(usual.resolve(table));
  }

  @Test
  void writesThePromisedFiles() throws IOException {
    assertThat(lines("coefficients.csv"))
        .startsWith(
            "cluster,term,mean,sd,lower,upper,significant,rate_ratio,rhat,ess_bulk,ess_tail,survival");
    assertThat(lines("coefficients.csv").get(1)).startsWith("1,(Intercept),");
    assertThat(lines("composition.csv"))
        .startsWith("category,cluster_1,cluster_2,cluster_3")
        .hasSize(31);
    assertThat(lines("proportions.csv"))
        .startsWith("unit,cluster_1,cluster_2,cluster_3")
        .hasSize(301);
    assertThat(lines("abundance.csv").get(1)).startsWith("p001,");
    assertThat(lines("clusters.csv"))
        .startsWith("cluster,share,coherence,stability,top_categories,relevant_categories")
        .hasSize(4);
    assertThat(usual.resolve("report.html")).content().contains("Old growth");
    Json record = Forest.record(usual);
    assertThat(record.flag("vectorized")).isTrue();
    assertThat(record.number("clusters")).isEqualTo(3);
    assertThat(record.real("dispersion")).isPositive();
    assertThat(record.real("seconds_per_iteration")).isPositive();
    assertThat(record.texts("checksums")).containsKeys("counts", "covariates");
    assertThat(record.list("warnings", String.class))
        .isNotEmpty()
        .allMatch(usualRun.err()::contains);
    assertThat(usualRun.out()).contains("Starts:  shared").doesNotContain("Warning", "partial");
  }

  @Test
  void fitH5AloneGivesTheSameSummaryAndPosterior() throws IOException {
    Files.copy(usual.resolve("fit.h5"), folder.resolve("fit.h5"));
    assertThat(Cli.ok("summary", folder).out()).isEqualTo(usualRun.out());
    assertThat(Cli.ok("summary", folder, "--level=0.5").out()).contains("The 50% credible");
    try (SavedFit saved = SavedFit.open(folder)) {
      Posterior posterior = saved.posterior();
      assertThat(posterior.coefficient(0, "(Intercept)").mean())
          .isEqualTo(Double.parseDouble(lines("coefficients.csv").get(1).split(",")[2]));
      assertThat((float) posterior.abundance(0)[2])
          .isEqualTo(Float.parseFloat(lines("abundance.csv").get(1).split(",")[3]));
    }
  }

  @Test
  void neitherThreadsNorLocaleChangeTheResults() throws IOException {
    Locale before = Locale.getDefault();
    try {
      for (String threadsAndLocale : List.of("2 de-DE", "3 tr-TR", "5 ar-EG")) {
        String[] parts = threadsAndLocale.split(" ");
        Locale.setDefault(Locale.forLanguageTag(parts[1]));
        Cli run = Cli.ok(fit(folder, "--threads=" + parts[0], "--overwrite", "--method=JOINT"));
        assertThat(results(folder)).isEqualTo(results(usual));
        assertThat(run.out()).isEqualTo(usualRun.out());
      }
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void aResultIsKeptUnlessAValidRunMayOverwriteIt() throws IOException {
    Cli.ok(fit(folder));
    Path own = Files.writeString(folder.resolve("checkpoints/notes.txt"), "mine");
    assertThat(Cli.refusal(fit(folder, "--seed=2"))).contains("--overwrite", "--resume");
    assertThat(Cli.refusal(fit(folder, "--overwrite", "--prior-variance=slope=1")))
        .contains("slope");
    assertThat(results(folder)).isEqualTo(results(usual));
    Cli.ok(fit(folder, "--seed=2", "--overwrite"));
    assertThat(results(folder)).isNotEqualTo(results(usual));
    assertThat(own).hasContent("mine");
  }

  @Test
  void anInputIsNeverOverwritten() throws IOException {
    Path counts = Files.copy(Forest.COUNTS, folder.resolve("abundance.csv"));
    assertThat(Cli.refusal("fit", counts, "--out", folder, "--overwrite"))
        .contains("replace the input");
    assertThat(counts).hasSameBinaryContentAs(Forest.COUNTS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --clusters=0              | --clusters must be from 1
          --clusters=2..5           | covlda select
          --draws=1.5               | not a whole number
          --method=fast             | joint, two-stage, published
          --composition-prior=big   | --composition-prior must be auto or a number
          --share=0,9               | not a number
          --level=95                | --level must lie between 0 and 1
          --threads=0               | --threads must be from 1
          --time-limit=soon         | not a length of time
          --chain-id=3              | from 1 to --chains (2)
          --chians=3                | --chains
          --out=                    | Missing --out
          """)
  void badFlagsAreNamedAndLeaveNothing(String flag, String message) {
    assertThat(Cli.refusal(fit(folder.resolve("out"), flag)))
        .contains(message)
        .doesNotContain("\tat ", "java.");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void debugAddsTheStackTrace() {
    assertThat(Cli.refusal("summary", folder)).contains("holds no fit").doesNotContain("\tat ");
    assertThat(Cli.refusal("summary", folder, "--debug")).contains("\tat dev.covlda");
  }

  @Test
  void everySettingHasAFlagAndARunRepeatsFromItsRecord() throws IOException {
    Path first = folder.resolve("first");
    String flags =
        "--seed= --no-transpose --reference=history=logged --min-count=300"
            + " --max-clusters=5 --prior-scale=raw --dispersion=per-cluster --thin=2 --starts=3"
            + " --composition-prior=0.5 --prior-variance=elevation=0.01 --max-dispersion=50"
            + " --stick-prior=0.2 --share=0.9 --kernel=collapsed --independent-starts --level=0.9"
            + " --stick-iterations=8 --gradient-moves=off --keep-all-draws --until-ess=1 --max-draws=30";
    assertThat(Cli.ok(fit(first, flags.split(" "))).out())
        .contains("Starts:  independent", "dispersion 3");
    Path robust = folder.resolve("robust");
    Cli.ok(fit(robust, "--model=robust"));
    List<Json> changed = List.of(recordedSettings(first), recordedSettings(robust));
    Json defaults =
        SettingsJson.write(ConfiguredLda.settingsOf(CovariateLda.builder().seed(-1).build()));
    assertThat(defaults.keys())
        .filteredOn(
            key ->
                changed.stream()
                    .allMatch(
                        each ->
                            String.valueOf(defaults.get(key))
                                .equals(String.valueOf(each.get(key)))))
        .containsExactly("method");

    for (Path original : List.of(first, robust)) {
      Path second = folder.resolve(original.getFileName() + "-again");
      Cli.ok("fit", "--settings", original.resolve("run.json"), "--out", second);
      assertThat(results(second)).isEqualTo(results(original));
      assertThat(recordedSettings(second)).hasToString(recordedSettings(original).toString());
    }
  }

  private static Json recordedSettings(Path fit) throws IOException {
    return Forest.record(fit).object("settings");
  }

  @Test
  void theCommandLineOverridesASettingsFile() throws IOException {
    Path file = Files.writeString(folder.resolve("settings.json"), "{\"seed\": 9, \"thin\": 2}");
    Cli.ok(fit(folder, "--settings=" + file));
    Json settings = Forest.record(folder).object("settings");
    assertThat(List.of(settings.number("seed"), settings.number("thin"))).containsExactly(1, 2);
    Files.writeString(file, "{\"thinn\": 2}");
    assertThat(Cli.refusal(fit(folder, "--settings=" + file))).contains("\"thinn\" is not a flag");
  }

  @Test
  void aDryRunDescribesAndWritesNothing() {
    assertThat(Cli.ok(fit(folder.resolve("out"), "--dry-run")).out())
        .contains("Units:", "300", "elevation", "Memory:", "Time:");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void thePublishedMethodSaysThatItIsBiasedAndShowsEveryShare() {
    Cli run =
        Cli.ok(
            fit(
                folder,
                "--method=published",
                "--max-clusters=7",
                "--stick-iterations=10",
                "--quiet"));
    assertThat(run.err().lines())
        .filteredOn(line -> line.contains("biased"))
        .singleElement()
        .asString()
        .contains("docs/model.md");
    assertThat(run.out())
        .contains("Stick-breaking")
        .containsPattern("(?m)^ +7 +0\\.\\d{4} +1\\.0000$");
  }

  @Test
  void jsonProgressIsAllJsonAndEndsComplete() {
    List<Json> events =
        Cli.ok(fit(folder, "--progress=json")).err().lines().map(Json::parse).toList();
    List<Json> progress =
        events.stream().filter(event -> event.text("event").equals("progress")).toList();
    Json last = progress.get(progress.size() - 1);
    assertThat(last.number("done")).isEqualTo(last.number("total"));
    assertThat(events).anyMatch(event -> event.text("event").equals("warning"));
  }

  @Test
  void namesStayTextOnTheTerminalAndInTables() throws IOException {
    Path counts =
        Files.writeString(
            folder.resolve("counts.csv"), "id,=1+1,a\u001b[2Jb,c\n@u,5,1,0\nv,0,0,0\nw,1,7,2\n");
    Cli run =
        Cli.ok(
            "fit", counts, "--out", folder, "--clusters=2", "--warmup=5", "--draws=5", "--seed=1");
    assertThat(run.out() + run.err()).doesNotContain("\u001b").contains("a<U+001B>[2Jb");
    assertThat(Files.readString(folder.resolve("composition.csv"))).contains("\n'=1+1,");
    assertThat(Files.readString(folder.resolve("proportions.csv"))).contains("\n'@u,", "\nv,0.");
  }
}
