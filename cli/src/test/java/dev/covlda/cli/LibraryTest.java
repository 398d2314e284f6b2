package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.covlda.CovariateLda;
import dev.covlda.Warning;
import dev.covlda.internal.settings.Forms;
import dev.covlda.io.Data;
import dev.covlda.io.DataReader;
import dev.covlda.io.Effect;
import dev.covlda.io.FittedModel;
import dev.covlda.io.Fitter;
import dev.covlda.io.Placement;
import dev.covlda.io.Prediction;
import dev.covlda.io.Prediction.Forecast;
import dev.covlda.io.Score;
import dev.covlda.io.Selection;
import dev.covlda.io.Simulator;
import dev.covlda.io.internal.output.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A program that works in memory gets the numbers that the command writes from files. */
@Tag("slow")
class LibraryTest {
  private static final String FORMULA = "~ x1 + (1 | site)";
  private static final List<String> MODEL =
      List.of(
          "--seed=1 --chains=2 --starts=2 --thin=1 --warmup=20 --draws=20 --threads=1".split(" "));
  private static final Simulator TRUTH =
      new Simulator(1).with("groups").units(40).categories(8).clusters(2).covariates(1).newUnits(3);
  private static final Fitter FITTER =
      new Fitter(
          CovariateLda.builder()
              .clusters(2)
              .seed(1)
              .chains(2)
              .starts(2)
              .thin(1)
              .warmup(20)
              .draws(20)
              .threads(1)
              .build());
  private static final Data DATA = Data.of(TRUTH.draw(), FORMULA);

  @TempDir static Path folder;
  private static FittedModel fit;

  @BeforeAll
  static void fitBothWays() {
    Cli.ok(
        "simulate",
        "--out",
        folder,
        List.of(
            "--seed=1 --with=groups --units=40 --categories=8 --clusters=2 --covariates=1 --new-units=3"
                .split(" ")));
    Cli.ok("fit", input(), MODEL, "--clusters=2", "--no-report", "--out", at("fit"));
    fit = FITTER.fit(DATA).report(false);
  }

  private static Path at(String name) {
    return folder.resolve(name);
  }

  private static List<Object> input() {
    return List.of(at("counts.csv"), "--covariates", at("covariates.csv"), "--formula", FORMULA);
  }

  private static void assertCell(String table, int row, String column, double value)
      throws IOException {
    List<String> lines = Files.readAllLines(at(table));
    String cell = lines.get(row + 1).split(",")[List.of(lines.get(0).split(",")).indexOf(column)];
    assertThat(value)
        .as(table + " " + column)
        .isCloseTo(Double.parseDouble(cell), withinPercentage(1e-4));
  }

  @Test
  void theFitAndItsEffects() throws IOException {
    fit.save(at("saved"));
    for (String table : List.of("coefficients.csv", "group_effects.csv", "proportions.csv")) {
      assertThat(at("saved").resolve(table)).hasSameBinaryContentAs(at("fit").resolve(table));
    }
    Effect effect = fit.effects().get(1);
    assertCell("fit/effects.csv", 1, "rate_ratio", effect.rateRatio().mean());
    assertCell(
        "fit/effects.csv",
        1,
        "abundance_change_lower",
        effect.abundanceChange().interval().lower());
    assertCell(
        "fit/effects.csv",
        1,
        "proportion_change_upper",
        effect.proportionChange().interval().upper());
    assertCell("fit/clusters.csv", 1, "coherence", fit.posterior().coherence(1));
    assertCell("fit/clusters.csv", 1, "stability", fit.posterior().stability(1).orElseThrow());
    assertCell("true-coefficients.csv", 1, "value", TRUTH.coefficient(0, "x1"));
    assertCell("true-composition.csv", 2, "cluster_2", TRUTH.composition(1)[2]);
    assertThat(Json.parse(Files.readString(at("fit/run.json"))).list("warning_kinds", String.class))
        .contains("high-rhat")
        .isEqualTo(fit.warnings().stream().map(warning -> Forms.word(warning.kind())).toList());
  }

  @Test
  void predictions() throws IOException {
    Cli.ok("predict", at("fit"), "--covariates", at("new-covariates.csv"), "--out", at("new"));
    Prediction prediction = fit.predict(TRUTH.drawNew());

    assertCell("new/abundance.csv", 2, "cluster_2", prediction.abundance(2)[1]);
    assertCell("new/proportions.csv", 2, "cluster_2", prediction.proportions(2)[1]);
    assertCell("new/expected_counts.csv", 2, "c3", prediction.counts(2)[2]);
    Forecast first = prediction.abundanceForecasts(0).get(1);
    assertCell("new/abundance_intervals.csv", 1, "predictive_upper", first.predictive().upper());
    assertCell(
        "new/proportion_intervals.csv",
        1,
        "lower",
        prediction.proportionForecasts(0).get(1).expected().interval().lower());
    assertCell(
        "new/count_intervals.csv",
        4,
        "upper",
        prediction.countForecasts(0).get(4).expected().interval().upper());
  }

  @Test
  void placements() throws IOException {
    Cli.ok(
        "predict",
        at("fit"),
        "--covariates",
        at("new-covariates.csv"),
        "--counts",
        at("new-counts.csv"),
        "--out",
        at("placed"));
    Placement placement = fit.place(TRUTH.drawNew());

    assertCell("placed/abundance.csv", 2, "cluster_2", placement.abundance(2)[1]);
    assertCell("placed/proportions.csv", 1, "cluster_1", placement.proportions(1)[0]);
  }

  @Test
  void scores() {
    Json scores =
        Json.parse(
            Cli.ok(
                    "evaluate",
                    at("fit"),
                    "--held-out",
                    at("counts.csv"),
                    "--folds=2",
                    "--fold-groups=site",
                    "--json")
                .out());
    Score flattering = fit.score(TRUTH.draw());

    assertThat(flattering.value()).isEqualTo(scores.real("held_out"));
    assertThat(flattering.warnings())
        .extracting(Warning::kind)
        .contains(Warning.Kind.MISLEADING_SCORE);
    assertThat(fit.crossValidateByGroup(2, "site").value())
        .isEqualTo(scores.object("cross_validation").real("deviance_explained"));
  }

  @Test
  void theChoiceOfClusters() throws IOException {
    Cli.ok("select", input(), MODEL, "--clusters=1,2", "--out", at("select"));
    Selection selection = FITTER.select(DATA, List.of(2, 1));
    selection.save(at("selected"));

    assertThat(at("selected/select.csv")).hasSameBinaryContentAs(at("select/select.csv"));
    assertCell("select/select.csv", 1, "score", selection.score(2));
    assertCell("select/select.csv", 0, "difference_se", selection.differenceError(1));
  }

  @Test
  void theCommandExtendsAFitThatAProgramBegan() {
    Data read =
        new DataReader().covariates(at("covariates.csv")).formula(FORMULA).read(at("counts.csv"));
    try (FittedModel begun = FITTER.fit(read, at("begun"))) {
      begun.report(false).save(at("begun"));
    }
    Cli run =
        Cli.ok(
            "fit",
            "--settings",
            at("begun"),
            "--draws=30",
            "--resume",
            "--no-report",
            "--out",
            at("begun"));

    assertThat(run.err()).contains("Resuming");
    try (FittedModel longer = FittedModel.open(at("begun"))) {
      assertThat(longer.posterior().coefficient(0, "x1").draws()[1])
          .hasSize(30)
          .startsWith(fit.posterior().coefficient(0, "x1").draws()[1]);
    }
  }
}
