package dev.covlda.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * With one cluster a unit's total is its abundance, and the model is a negative binomial mixed
 * regression. glmmTMB gives modes where covlda gives means, so the two agree closely but not
 * exactly. Each tolerance is under half a posterior sd.
 */
class GlmmTmbTest {
  private static final int NOT_INSTALLED = 77;

  @TempDir Path folder;

  @Test
  void groupEffectsAndTheirSdAgree() throws IOException, InterruptedException {
    String sizes = "--units=600 --categories=2 --clusters=1 --covariates=1 --tokens-per-unit=30";
    Cli.ok(
        "simulate",
        "--with=groups",
        List.of(sizes.split(" ")),
        "--dispersion=5",
        "--seed=1",
        "--out",
        folder);
    fitInR();
    Path fit = folder.resolve("fit");
    Cli.ok(
        "fit",
        folder.resolve("counts.csv"),
        List.of("--covariates", folder.resolve("covariates.csv"), "--formula", "~ x1 + (1 | site)"),
        List.of(
            "--clusters=1 --chains=2 --warmup=200 --draws=1000 --seed=1 --no-report".split(" ")),
        List.of("--out", fit));

    PlainTable theirs = PlainTable.read(folder.resolve("r-effects.csv"));
    PlainTable ours = PlainTable.read(fit.resolve("group_effects.csv"));
    assertThat(ours.texts("group")).hasSize(30).isEqualTo(theirs.texts("group"));
    assertThat(ours.numbers("mean")).containsExactly(theirs.numbers("effect"), within(0.05));
    PlainTable parameters = PlainTable.read(folder.resolve("r-parameters.csv"));
    assertThat(PlainTable.read(fit.resolve("variance_components.csv")).numbers("mean"))
        .containsExactly(parameters.numbers("sd"), within(0.04));
    assertThat(PlainTable.read(fit.resolve("coefficients.csv")).numbers("mean")[1])
        .isCloseTo(parameters.numbers("slope")[0], within(0.03));
  }

  private void fitInR() throws InterruptedException {
    Path script = Forest.ROOT.resolve("cli/src/test/resources/fit_glmmtmb.R");
    int status = NOT_INSTALLED;
    String output;
    try {
      Process process =
          new ProcessBuilder("Rscript", script.toString())
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
      output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      status = process.waitFor();
    } catch (IOException missing) {
      output = missing.getMessage();
    }
    assumeTrue(
        status != NOT_INSTALLED || Boolean.getBoolean("covlda.strict"),
        "R or its glmmTMB is not installed");
    assertThat(status).as(output).isZero();
  }
}
