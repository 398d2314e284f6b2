package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the terminal says after a fit, and where its one command leads. */
@Tag("slow")
class NextStepTest {
  @TempDir Path folder;

  private Cli fit(List<String> departures, int covariates, String... more) {
    Path data = folder.resolve("data");
    Cli.ok(
        "simulate",
        "--preset=survey",
        departures,
        "--units=150",
        "--categories=20",
        "--clusters=3",
        "--covariates=" + covariates,
        "--seed=1",
        "--out",
        data);
    return Cli.ok(
        "fit",
        data.resolve("counts.csv"),
        "--covariates",
        data.resolve("covariates.csv"),
        "--clusters=3",
        "--chains=2",
        "--warmup=200",
        "--draws=100",
        "--seed=1",
        "--no-report",
        "--out",
        folder.resolve("a fit"),
        List.of(more));
  }

  private static Cli follow(Cli run) {
    String next =
        run.err()
            .lines()
            .filter(line -> line.startsWith("Next: covlda "))
            .findFirst()
            .orElseThrow();
    return Cli.ok(
        Pattern.compile("'([^']*)'|\\S+")
            .matcher(next)
            .results()
            .skip(2)
            .map(word -> word.group(1) == null ? word.group() : word.group(1))
            .toList());
  }

  private List<String> kinds(String fit) throws IOException {
    return Forest.record(folder.resolve(fit)).list("warning_kinds", String.class);
  }

  @Test
  void oneCommandMendsEveryMisfit() throws IOException {
    // In a shallower table the clumps hide the groups, and whether they are seen is luck.
    Cli first =
        fit(
            List.of("--with=groups,clumps", "--tokens-per-unit=1000", "--compositions=sparse"),
            1,
            "--formula=~ x1");
    assertThat(kinds("a fit")).startsWith("groups").contains("clumps");
    assertThat(follow(first).out()).contains("(1 | site)", "per-category clumps");
    assertThat(kinds("a fit-mended")).doesNotContain("groups", "clumps");
  }

  @Test
  void aSoundModelIsRunForLonger() throws IOException {
    Cli first =
        Cli.ok(
            Forest.fit(
                folder.resolve("a fit"),
                "--formula=~ elevation + moisture + history",
                "--clusters=4",
                "--warmup=400",
                "--draws=100"));
    assertThat(kinds("a fit")).containsAnyOf("low-ess", "high-rhat");
    follow(first);
    assertThat(Forest.record(folder.resolve("a fit")).number("draws").intValue())
        .isGreaterThan(100);
  }

  @Test
  void effectsComeInWordsAndALongTableIsCut() throws IOException {
    String out = fit(List.of(), 14, "--formula=~ . - site - east - north").out();
    assertThat(out)
        .containsSubsequence("times the abundance", "rate ratio", "has all 45 coefficients");
    assertThat(out).doesNotContain("(Intercept)");
    assertThat(Files.readAllLines(folder.resolve("a fit/coefficients.csv"))).hasSize(46);
    assertThat(Cli.ok("summary", folder.resolve("a fit")).out().lines())
        .filteredOn(line -> line.contains("(Intercept)"))
        .hasSize(3);
  }
}
