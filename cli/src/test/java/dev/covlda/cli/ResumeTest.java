package dev.covlda.cli;

import static dev.covlda.cli.Forest.fit;
import static dev.covlda.cli.Forest.results;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stopping, extending, mending and merging all give the draws of one unbroken run. */
class ResumeTest {
  @TempDir static Path unbroken;
  @TempDir Path folder;

  @BeforeAll
  static void fitOnce() {
    Cli.ok(fit(unbroken));
  }

  @Test
  void resumeStartsAfreshAndIsHarmlessWhenDone() throws IOException {
    for (int run = 0; run < 2; run++) {
      Cli.ok(fit(folder.resolve("new"), "--resume"));
      assertThat(results(folder.resolve("new"))).isEqualTo(results(unbroken));
    }
  }

  @Test
  void aTimeLimitStopsWithStatusThreeAndNoResults() throws IOException {
    Cli stopped = Cli.run(fit(folder, "--time-limit=0s"));
    assertThat(stopped.status()).isEqualTo(3);
    assertThat(stopped.err()).contains("time limit", "--resume");
    assertThat(folder.toFile().list()).containsOnly(".lock", "checkpoints");
    assertThat(Cli.refusal("summary", folder)).contains("partial", "no draws yet");
    Cli.ok(fit(folder, "--resume", "--overwrite", "--seed=", "--threads=3"));
    assertThat(results(folder)).isEqualTo(results(unbroken));
  }

  @Test
  void moreDrawsExtendAFinishedFitWhichIsPartialMeanwhile() throws IOException {
    Cli.ok(fit(folder, "--draws=7"));
    assertThat(Cli.run(fit(folder, "--resume", "--time-limit=0s")).status()).isEqualTo(3);
    assertThat(Cli.ok("summary", folder).out())
        .startsWith("This fit is partial")
        .contains("7 from each of 2");
    Cli.ok("report", folder);
    assertThat(folder.resolve("report.html")).content().contains("This fit is partial");
    Cli.ok(fit(folder, "--resume"));
    assertThat(results(folder)).isEqualTo(results(unbroken));
    assertThat(Cli.ok("summary", folder).out()).doesNotContain("partial");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--seed=2",
        "--clusters=4",
        "--warmup=21",
        "--draws=19",
        "--chain-id=1",
        "--formula=~ elevation"
      })
  void aChangedSettingIsRefusedByName(String flag) {
    assertThat(Cli.refusal(fit(unbroken, "--resume", flag)))
        .contains("cannot resume", flag.split("=")[0]);
    assertThat(Cli.ok("summary", unbroken).out()).doesNotContain("partial");
  }

  @Test
  void changedDataAreRefusedByNameButTheSameDataSavedAgainAreNot() throws IOException {
    String table = Files.readString(Forest.COUNTS);
    Path counts = folder.resolve("counts.csv");
    List<String> command = fit(unbroken, "--resume");
    command.set(1, counts.toString());
    Files.writeString(counts, table.replaceFirst("p001,\\d+", "p001,99"));
    assertThat(Cli.refusal(command)).contains("differ in their counts", "the counts file");
    Files.writeString(counts, table.replace("\n", "\r\n"));
    Cli.ok(command);
  }

  @Test
  void noOneDamagedFileChangesTheDraws() throws IOException {
    Path whole = folder.resolve("whole/checkpoints");
    Cli.ok(fit(folder.resolve("whole"), "--draws=9"));
    String[] names = whole.toFile().list();
    assertThat(names).contains("chain-0.checkpoint", "chain-1.draws.spool", "data.h5");
    for (String name : names) {
      Path copy = Files.createDirectories(folder.resolve(name).resolve("checkpoints"));
      for (String each : names) {
        Files.copy(whole.resolve(each), copy.resolve(each));
      }
      Path file = copy.resolve(name);
      Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) / 2));
      Cli run = Cli.ok(fit(folder.resolve(name), "--resume"));
      assertThat(results(folder.resolve(name))).as(name).isEqualTo(results(unbroken));
      if (name.startsWith("chain-")) {
        assertThat(run.err()).contains(name);
      }
    }
  }

  @Test
  void damagedStartsAreRunAgainForAChainThatHasNotBegun() throws IOException {
    Cli.ok(fit(folder, "--checkpoint-every=0s"));
    for (File file : folder.resolve("checkpoints").toFile().listFiles()) {
      if (file.getName().startsWith("chain-1")) {
        Files.delete(file.toPath());
      } else if (file.getName().matches("start-.*\\.checkpoint")) {
        Files.writeString(file.toPath(), "damaged");
      }
    }
    assertThat(Cli.ok(fit(folder, "--resume")).err()).contains("Using the checkpoint before");
    assertThat(results(folder)).isEqualTo(results(unbroken));
  }

  private List<Path> chainJobs(int chains) {
    List<Path> parts = new ArrayList<>();
    for (int chain = chains; chain >= 1; chain--) {
      parts.add(folder.resolve("chain-" + chain));
      Cli run =
          Cli.ok(
              fit(folder.resolve("chain-" + chain), "--chains=" + chains, "--chain-id=" + chain));
      assertThat(run.out() + run.err())
          .contains("chain " + chain + " of " + chains)
          .doesNotContain("partial");
    }
    return parts;
  }

  @Test
  void fourMergedJobsEqualOneRun() throws IOException {
    Cli whole = Cli.ok(fit(folder.resolve("whole"), "--chains=4"));
    Cli merged = Cli.ok("merge", chainJobs(4), "--out", folder.resolve("merged"));
    assertThat(results(folder.resolve("merged"))).isEqualTo(results(folder.resolve("whole")));
    assertThat(merged.out()).isEqualTo(whole.out());
  }

  @Test
  void mergeChecksItsParts() {
    List<Path> parts = chainJobs(2);
    Path first = parts.get(0);
    Path other = folder.resolve("other");
    Path out = folder.resolve("out");
    assertThat(Cli.refusal(fit(other, "--chain-id=1", "--seed="))).contains("needs --seed");
    assertThat(Cli.refusal("merge", first, first, "--out", out)).contains("both hold chain 2");
    assertThat(Cli.refusal("merge", first, unbroken, "--out", out))
        .contains("not fitted with --chain-id");
    assertThat(Cli.refusal("merge", parts, "--out", first, "--overwrite"))
        .contains("replace the input");
    Cli.ok(fit(other, "--chain-id=1", "--seed=2"));
    assertThat(Cli.refusal("merge", first, other, "--out", out)).contains("--seed is 2, not 1");
    Cli.run(fit(parts.get(1), "--chain-id=1", "--resume", "--draws=30", "--time-limit=0s"));
    assertThat(Cli.refusal("merge", parts, "--out", out)).contains("unfinished");
    assertThat(out).doesNotExist();
    assertThat(Cli.ok("merge", first, "--out", out).err()).contains("lacks chain 1");
  }
}
