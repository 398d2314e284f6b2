package dev.covlda.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.covlda.CovariateLda;
import dev.covlda.spark.Main;
import dev.covlda.spark.SparkFit;
import java.io.BufferedReader;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A driver in a process of its own, where Spark's shutdown hook races with the checkpoint. */
@DisabledOnOs(OS.WINDOWS)
class SignalTest {
  private static final int WARMUP = 4;
  private static final int ENDLESS = 100_000;

  @TempDir Path work;

  private Path counts() {
    return work.resolve("counts.csv");
  }

  private List<String> arguments() {
    return List.of(
        counts().toString(),
        "--out=" + work.resolve("stopped"),
        "--draws=" + ENDLESS,
        "--clusters=4",
        "--chains=1",
        "--starts=1",
        "--warmup=" + WARMUP,
        "--seed=1",
        "--partitions=2",
        "--checkpoint-every=1d",
        "--progress=json");
  }

  private static Process startDriver(List<String> arguments) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    Stream.of("master=local[1]", "ui.enabled=false", "driver.host=127.0.0.1")
        .forEach(setting -> command.add("-Dspark." + setting));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(arguments);
    return new ProcessBuilder(command).redirectErrorStream(true).start();
  }

  @Test
  @Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void sigtermSavesAFitThatResumesToTheUnbrokenDraws() throws Exception {
    Files.write(counts(), Fixture.longLines());
    Process driver = startDriver(arguments());
    try (BufferedReader output = driver.inputReader()) {
      assertThat(output.lines().filter(line -> line.contains("\"sampling\"")).skip(1).findFirst())
          .isPresent();
      // Process.destroy would close the output too.
      driver.toHandle().destroy();
      String rest = String.join("\n", output.lines().toList());
      assertThat(driver.waitFor()).as(rest).isEqualTo(3);
      assertThat(rest).contains("Stopped by a signal. The work so far is saved");
    } finally {
      driver.destroyForcibly().waitFor();
    }
    // No checkpoint was due, so only the signal can have saved these.
    int saved = Fixture.draws(work.resolve("stopped"))[0][0].length;
    assertThat(saved).isPositive();

    try (SparkSession session = Fixture.start(2, "JavaSerializer")) {
      AtomicInteger polls = new AtomicInteger();
      CovariateLda.Builder briefly =
          model().draws(ENDLESS).cancelWhen(() -> polls.incrementAndGet() > 5);
      assertThatThrownBy(() -> resume(session, briefly, "stopped"))
          .isInstanceOf(CancellationException.class);
      double[][][] resumed = Fixture.draws(work.resolve("stopped"));
      assertThat(resumed[0][0]).hasSizeGreaterThan(saved);

      resume(session, model().draws(resumed[0][0].length), "unbroken");
      assertThat(resumed).isDeepEqualTo(Fixture.draws(work.resolve("unbroken")));
    }
  }

  private static CovariateLda.Builder model() {
    return CovariateLda.builder().clusters(4).chains(1).starts(1).warmup(WARMUP).seed(1);
  }

  private void resume(SparkSession session, CovariateLda.Builder model, String out) {
    SparkFit.of(model.build(), session.read().option("header", true).csv(counts().toString()))
        .partitions(2)
        .resume()
        .run(work.resolve(out));
  }
}
