package dev.covlda.cli;

import static dev.covlda.cli.Forest.fit;
import static dev.covlda.cli.Forest.results;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a process of its own can show: signals, locks, limits and JVM flags. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(600)
@Tag("slow")
class ProcessTest {
  /** Scalar loops and the quick compiler: a short process spends most of its time compiling. */
  private static final String QUICK = "-XX:TieredStopAtLevel=1";

  @TempDir Path folder;
  private Process process;

  private Path out() {
    return folder.resolve("out");
  }

  private void start(List<String> prefix, List<String> javaOptions, List<String> arguments)
      throws IOException {
    List<String> command = new ArrayList<>(prefix);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(javaOptions);
    command.addAll(
        List.of(
            "-XX:+UseSerialGC", "-XX:-UsePerfData", "-cp", System.getProperty("java.class.path")));
    command.add(Main.class.getName());
    command.addAll(arguments);
    process =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(folder.resolve("err").toFile())
            .start();
  }

  private void start(List<String> arguments) throws IOException {
    start(List.of(), List.of(QUICK), arguments);
  }

  private String errorsAtStatus(int status) throws Exception {
    int found = process.waitFor();
    String errors = Files.readString(folder.resolve("err"));
    assertThat(found).as(errors).isEqualTo(status);
    return errors;
  }

  private void finish(List<String> arguments) throws Exception {
    start(arguments);
    errorsAtStatus(0);
  }

  private void await(BooleanSupplier condition) throws InterruptedException {
    while (process.isAlive() && !condition.getAsBoolean()) {
      Thread.sleep(1);
    }
  }

  @AfterEach
  void stop() throws InterruptedException {
    process.destroyForcibly().waitFor();
  }

  @ParameterizedTest
  @ValueSource(strings = {"TERM", "INT"})
  void aRunningFitHoldsItsFolderAndASignalSavesIt(String signal) throws Exception {
    List<String> endless = fit(out(), "--draws=100000000", "--checkpoint-every=1d", "--resume");
    // A shell's background job inherits an ignored SIGINT, which only a program can restore.
    List<String> restore = List.of("perl", "-e", "$SIG{INT} = 'DEFAULT'; exec @ARGV");
    start(restore, List.of(QUICK), endless);
    await(() -> out().resolve("checkpoints/chain-0.draws.spool").toFile().length() > 0);
    assertThat(Cli.refusal(endless)).contains("another covlda process");
    assertThat(Cli.refusal("summary", out())).contains("no draws yet");
    new ProcessBuilder("sh", "-c", "kill -" + signal + " " + process.pid()).start().waitFor();
    assertThat(errorsAtStatus(3)).contains("Stopped by a signal", "--resume");
    assertThat(Cli.ok("summary", out()).out()).contains("partial");
  }

  @Test
  void aRunningFitCanBeSummarised() throws Exception {
    start(fit(out(), "--draws=100000000", "--thin=5", "--threads=1", "--checkpoint-every=0s"));
    await(() -> out().resolve("checkpoints/chain-0.draws.spool").toFile().length() > 1000);
    for (int look = 0; look < 5; look++) {
      Cli summary = Cli.ok("summary", out());
      assertThat(summary.out()).contains("partial");
      assertThat(summary.err()).doesNotContain("checkpoint");
    }
    assertThat(process.isAlive()).isTrue();
  }

  /** Kills fall a random moment after a file of each phase appears. .ci/kills does many more. */
  @Test
  void killedRunsResumeToTheSameDraws() throws Exception {
    String[] flags = {
      "--clusters=auto",
      "--max-clusters=5",
      "--stick-iterations=20",
      "--starts=2",
      "--checkpoint-every=0.01s",
      "--resume"
    };
    finish(fit(folder.resolve("unbroken"), flags));
    Random random = new Random(1);
    for (String landmark :
        List.of(
            "checkpoints/record.json",
            "checkpoints/plan.checkpoint",
            "checkpoints/chain-0.draws.spool",
            ".fit.h5.tmp",
            "composition.csv")) {
      start(fit(out(), flags));
      await(() -> Files.exists(out().resolve(landmark)));
      Thread.sleep(random.nextInt(landmark.startsWith("checkpoints") ? 40 : 5));
      stop();
    }
    finish(fit(out(), flags));
    assertThat(results(out())).isEqualTo(results(folder.resolve("unbroken")));
    assertThat(out()).isDirectoryNotContaining("glob:**.tmp");
  }

  @Test
  void aFailedWriteStopsTheRunAndKeepsItsCheckpoint() throws Exception {
    String[] flags = {"--draws=150", "--keep-all-draws", "--checkpoint-every=0s", "--resume"};
    List<String> smallFiles = List.of("bash", "-c", "ulimit -f 300; exec \"$@\"", "bash");
    start(smallFiles, List.of(QUICK), fit(out(), flags));
    assertThat(errorsAtStatus(1))
        .contains("cannot write", ".spool", "checkpoint is kept")
        .doesNotContain("\tat ");
    assertThat(Cli.ok("summary", out()).out()).contains("partial");
    finish(fit(out(), flags));
    finish(fit(folder.resolve("unbroken"), "--draws=150", "--keep-all-draws"));
    assertThat(results(out())).isEqualTo(results(folder.resolve("unbroken")));
  }

  @Test
  void withoutTheVectorModuleAFitGoesOnAndNamesTheFlag() throws Exception {
    Cli.ok(fit(out(), "--draws=5"));
    start(fit(out(), "--resume"));
    assertThat(errorsAtStatus(0)).contains("scalar", "--add-modules=jdk.incubator.vector");
    assertThat(Forest.record(out()).flag("vectorized")).isFalse();
  }

  @Test
  void aFitTooLargeForTheHeapIsRefusedAtOnce() throws Exception {
    start(List.of(), List.of(QUICK, "-Xmx40m"), fit(out(), "--clusters=1000"));
    assertThat(errorsAtStatus(2)).containsPattern("JAVA_OPTS=-Xmx\\d+m");
    assertThat(out()).doesNotExist();
  }
}
