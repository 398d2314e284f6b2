package dev.covlda.cli;

import static dev.covlda.cli.Forest.results;
import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.CovariateLda;
import dev.covlda.io.Data;
import dev.covlda.io.DataReader;
import dev.covlda.io.Fitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One job chooses the number of clusters and runs the starts, for the jobs of all chains. */
class SharedPlanTest {
  @TempDir Path folder;
  private final List<String> shared = new ArrayList<>(List.of("--starts=2", "--thin=1"));

  private List<String> fit(String out, String... flags) {
    String[] all = Stream.concat(shared.stream(), Stream.of(flags)).toArray(String[]::new);
    return Forest.fit(folder.resolve(out), all);
  }

  private List<String> chain(int id, String... flags) {
    Stream<String> own = Stream.of("--chain-id=" + id, "--plan=" + folder.resolve("plan"));
    return fit("chain" + id, Stream.concat(own, Stream.of(flags)).toArray(String[]::new));
  }

  private void requireMergeEqualsOneRun() throws IOException {
    Cli whole = Cli.ok(fit("whole"));
    Path merged = folder.resolve("merged");
    Cli merge =
        Cli.ok(
            "merge",
            List.of(folder.resolve("chain2"), folder.resolve("chain1")),
            "--no-report",
            "--out=" + merged);
    assertThat(results(merged)).isEqualTo(results(folder.resolve("whole")));
    assertThat(merge.out()).isEqualTo(whole.out());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--starts= --thin=",
        "--clusters=auto --max-clusters=4 --stick-iterations=20",
        "--method=two-stage --stick-iterations=20",
        "--model=robust --independent-starts"
      })
  void mergedJobsEqualOneRun(String flags) throws IOException {
    shared.addAll(List.of(flags.split(" ")));
    Cli.ok(fit("plan", "--plan-only"));
    assertThat(folder.resolve("plan/checkpoints")).isDirectoryNotContaining("glob:**/chain-*");
    Cli.ok(chain(1));
    Cli.ok(chain(2));
    requireMergeEqualsOneRun();
  }

  @Test
  void aChainsJobRepeatsNoneOfThePlan() {
    Set<String> phases = ConcurrentHashMap.newKeySet();
    CovariateLda lda =
        CovariateLda.builder()
            .maxClusters(3)
            .stickIterations(20)
            .starts(2)
            .warmup(20)
            .draws(5)
            .seed(1)
            .onProgress(step -> phases.add(step.phase()))
            .build();
    Data data = new DataReader().read(Forest.COUNTS);
    Path plan = folder.resolve("plan");
    new Fitter(lda).plan(data, plan);
    assertThat(phases).contains("starts").doesNotContain("sampling");

    phases.clear();
    new Fitter(lda).chainId(3, plan).fit(data, folder.resolve("part")).close();
    assertThat(phases).contains("sampling").isSubsetOf("warm-up", "sampling");
  }

  @Test
  void everyJobCanStopAndABegunChainNeedsThePlanNoMore() throws IOException {
    assertThat(Cli.refusal(chain(1))).contains("holds no plan", "--plan-only");
    assertThat(Cli.run(fit("plan", "--plan-only", "--time-limit=0s")).status()).isEqualTo(3);
    assertThat(Cli.refusal(chain(1))).contains("is unfinished", "--resume");
    assertThat(Cli.refusal(fit("plan", "--plan-only"))).contains("already holds a fit");
    Cli.ok(fit("plan", "--plan-only", "--resume"));

    // This job had begun a plan of its own.
    assertThat(Cli.run(chain(1, "--plan=", "--time-limit=0s")).status()).isEqualTo(3);
    Cli.ok(chain(1, "--resume"));
    assertThat(Cli.run(chain(2, "--time-limit=0s")).status()).isEqualTo(3);
    Files.move(folder.resolve("plan"), folder.resolve("elsewhere"));
    Cli.ok(chain(2, "--resume"));
    requireMergeEqualsOneRun();
  }

  @Test
  void aDamagedPlanIsMadeAgainAndAnotherChainsDrawsAreNotTaken() throws IOException {
    Cli.ok(fit("plan", "--chain-id=2", "--draws=5"));
    Files.writeString(folder.resolve("plan/checkpoints/plan.checkpoint"), "damaged");
    assertThat(Cli.ok(chain(1)).err()).contains("plan.checkpoint", "starts again");
    assertThat(folder.resolve("chain1/checkpoints")).isDirectoryNotContaining("glob:**/chain-1.*");
    Cli.ok(chain(2));
    requireMergeEqualsOneRun();
  }

  @Test
  void thePlanOfAnotherFitIsRefusedAndNothingIsLost() throws IOException {
    Cli.ok(fit("plan", "--plan-only"));
    Cli.ok(chain(1));
    var before = results(folder.resolve("chain1"));
    assertThat(Cli.refusal(chain(1, "--overwrite", "--seed=2")))
        .contains("is for another fit", "--seed is 2, not 1");
    assertThat(Cli.refusal(chain(1, "--overwrite", "--formula=~ elevation")))
        .contains("is for another fit", "the data differ");
    assertThat(results(folder.resolve("chain1"))).isEqualTo(before);
    assertThat(Cli.refusal(chain(2, "--overwrite", "--out=" + folder.resolve("plan"))))
        .contains("--plan and --out both name");
    assertThat(folder.resolve("plan/checkpoints/plan.checkpoint")).exists();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --plan=plan                 | --plan needs --chain-id
          --plan-only --chain-id=1    | leave out --chain-id
          --plan-only --seed=         | --plan-only needs --seed
          --plan-only --until-ess=100 | --until-ess needs all chains in one job
          """)
  void flagsThatDoNotGoTogetherAreRefused(String flags, String message) {
    assertThat(Cli.refusal(fit("out", flags.split(" ")))).contains(message);
    assertThat(folder).isEmptyDirectory();
  }
}
