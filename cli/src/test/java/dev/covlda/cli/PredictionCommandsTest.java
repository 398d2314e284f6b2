package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.covlda.internal.math.Streams;
import dev.covlda.io.internal.output.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Twelve sites along a line, which differ far more than the one covariate explains. */
class PredictionCommandsTest {
  private static final List<Object> QUICK =
      List.of("--clusters", 2, "--chains", 1, "--warmup", 100, "--draws", 100, "--seed", 1);

  @TempDir static Path folder;
  private static Path plain;

  @BeforeAll
  static void writeAndFit() throws IOException {
    UniformRandomProvider random = Streams.of(1);
    StringBuilder counts = new StringBuilder("id,oak,elm,ash,yew\n");
    StringBuilder covariates = new StringBuilder("id,x,site,east,half,gaps\n");
    for (int unit = 0; unit < 72; unit++) {
      int site = unit / 6;
      double x = random.nextDouble(-1, 1);
      double first = 30 * Math.exp(x + Math.sin(site));
      double second = 20 * Math.exp(-x + Math.cos(site));
      counts.append("u" + unit);
      for (double rate : new double[] {0.7 * first, 0.3 * first, 0.4 * second, 0.6 * second}) {
        counts.append("," + PoissonSampler.of(random, rate).sample());
      }
      counts.append("\n");
      covariates.append(
          "u%s,%s,s%s,%s,h%s,%s\n".formatted(unit, x, site, unit, site / 6, unit == 3 ? "" : "1"));
    }
    Files.writeString(folder.resolve("counts.csv"), counts);
    Files.writeString(folder.resolve("covariates.csv"), covariates);
    plain = fit("plain", "~ x + half");
  }

  @Test
  void beatsTheColumnMeansAlikeOnAnyThreads() {
    String out = Cli.ok("evaluate", plain, "--folds", 3, "--json", "--threads", 1).out();

    Json scores = Json.parse(out).object("cross_validation");
    assertThat(scores.real("deviance_explained")).isBetween(0.1, 0.7);
    assertThat(scores.real("total_ratio")).isBetween(0.85, 1.15);
    assertThat(scores.list("by_fold", Json.class))
        .extracting(f -> f.real("units"))
        .containsOnly(24.0);
    assertThat(Cli.ok("evaluate", plain, "--folds", 3, "--json", "--threads", 3).out())
        .isEqualTo(out);
  }

  @Test
  void groupEffectsHelpWithKnownSitesAndNotWithNewOnes() {
    Path grouped = fit("grouped", "~ x + (1 | site)");

    assertThat(explained(grouped)).isGreaterThan(0.8);
    assertThat(explained(grouped, "--fold-groups", "site")).isLessThan(0.6);
  }

  @Test
  void aRobustFitWithAFieldPredictsAndPlacesNewUnits() throws IOException {
    Path field = fit("field", "~ x + gp(east)", "--model", "robust");
    Path units = Files.writeString(folder.resolve("new.csv"), "id,x,east\na,0,8.5\nb,0,26.5\n");
    Path counts =
        Files.writeString(
            folder.resolve("seen.csv"), "id,oak,elm,ash,yew\na,70,30,0,0\nb,0,0,0,0\n");

    Cli run = Cli.ok("predict", field, "--covariates", units, "--out", folder.resolve("p"));
    Cli.ok(
        "predict", field, "--covariates", units, "--counts", counts, "--out", folder.resolve("q"));

    assertThat(run.err()).contains("2 new positions, up to 0.5 from");
    double[] oaks = PlainTable.read(folder.resolve("p/expected_counts.csv")).numbers("oak");
    assertThat(oaks[0]).isCloseTo(21 * Math.exp(Math.sin(1)), withinPercentage(35));
    assertThat(oaks[1]).isCloseTo(21 * Math.exp(Math.sin(4)), withinPercentage(35));
    assertThat(PlainTable.read(folder.resolve("q/abundance.csv")).numbers("cluster_1")[0])
        .isCloseTo(100, within(3.0));
  }

  @Test
  void predictRepeatsTheWarningAboutTotals() throws IOException {
    StringBuilder counts = new StringBuilder("id,oak,elm,ash,yew\n");
    for (int unit = 0; unit < 200; unit++) {
      int oaks = 3 + unit % 45;
      counts.append("u%s,%s,%s,%s,%s\n".formatted(unit, oaks, oaks, 50 - oaks, 50 - oaks));
    }
    Path even = Files.writeString(folder.resolve("even.csv"), counts);
    Path units = Files.writeString(folder.resolve("one.csv"), "id,x\na,0\n");

    for (String totals : List.of("sum", "separate")) {
      Path fit = folder.resolve(totals);
      Cli.ok("fit", even, QUICK, "--totals", totals, "--out", fit);
      String err = Cli.ok("predict", fit, "--covariates", units, "--out", fit + "-predicted").err();
      assertThat(err.contains("--totals separate")).as(err).isEqualTo(totals.equals("sum"));
    }
  }

  @Test
  void warnsOfATermThatTheOtherFoldsCannotTeach() {
    Cli run = Cli.ok("evaluate", plain, "--folds", 2, "--fold-blocks", "east");

    assertThat(run.err()).contains("nothing varies in 'halfh1'");
    assertThat(run.out()).contains("Coherence", "Poisson deviance explained");
  }

  @Test
  void refusesFoldsThatCannotBeMade() {
    assertThat(Cli.refusal("evaluate", plain, "--folds", 1)).contains("at least 2");
    assertThat(Cli.refusal("evaluate", plain, "--fold-groups", "site")).contains("Add --folds");
    assertThat(Cli.refusal("evaluate", plain, "--folds", 13, "--fold-groups", "site"))
        .contains("at most 12");
    assertThat(Cli.refusal("evaluate", plain, "--folds", 2, "--fold-blocks", "site"))
        .contains("--fold-groups");
    assertThat(Cli.refusal("evaluate", plain, "--folds", 2, "--fold-groups", "gaps"))
        .contains("'u3'");
  }

  private static double explained(Path fit, Object... flags) {
    String out = Cli.ok("evaluate", fit, "--folds", 3, "--json", List.of(flags)).out();
    return Json.parse(out).object("cross_validation").real("deviance_explained");
  }

  private static Path fit(String name, String formula, Object... flags) {
    Path out = folder.resolve(name);
    Cli.ok(
        "fit",
        folder.resolve("counts.csv"),
        List.of("--covariates", folder.resolve("covariates.csv"), "--formula", formula),
        List.of(QUICK, List.of(flags), "--out", out));
    return out;
  }
}
