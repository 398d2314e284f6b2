package dev.covlda.cli;

import static dev.covlda.cli.Forest.fit;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The launcher and the Slurm example, with the signals and variables that a scheduler gives. */
@EnabledOnOs(OS.LINUX)
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class SchedulerTest {
  private static final String QUICK = "-XX:TieredStopAtLevel=1";
  private static final String ENDLESS = "--draws=100000000";

  @TempDir static Path home;
  @TempDir Path folder;
  private final Map<String, String> variables = new HashMap<>(Map.of("JAVA_OPTS", QUICK));
  private final List<ProcessHandle> started = new ArrayList<>();

  /** Lays out the archive, with one jar that points to the classes under test. */
  @BeforeAll
  static void install() throws Exception {
    shell("cp -R \"$1\"/* \"$2\" && chmod +x \"$2\"/bin/*", Forest.ROOT + "/cli/src/dist", home);
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest
        .getMainAttributes()
        .put(
            Attributes.Name.CLASS_PATH,
            Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" ")));
    Path jar = Files.createDirectory(home.resolve("lib")).resolve("covlda.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    standIn("scontrol", "echo \"$@\" >>requeued");
    // It runs each job at once, and answers as the sbatch of a federated cluster does.
    standIn(
        "sbatch",
        """
        tasks=$(seq 4)
        while :; do
          case $1 in
            --array=*) tasks=${1#*=} ;;
            --dependency=*) echo "${1#*=}" >>dependencies ;;
            --wrap=*) exec sh -c "${1#*=}" ;;
            -*) ;;
            *) break ;;
          esac
          shift
        done
        for task in $tasks; do SLURM_ARRAY_TASK_ID=$task bash "$@" >&2 || exit; done
        echo "10$task;cluster"
        """);
  }

  private static void standIn(String name, String script) throws IOException {
    Path file = Files.writeString(home.resolve("bin").resolve(name), "#!/bin/sh\n" + script);
    assertThat(file.toFile().setExecutable(true)).isTrue();
  }

  private static void shell(String script, Object... arguments) throws Exception {
    List<String> command =
        Cli.words(List.of("sh", "-c", script, "sh", List.of(arguments))).toList();
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
  }

  private Process start(Object... command) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(Cli.words(List.of(command)).toList());
    Map<String, String> environment = builder.environment();
    environment.keySet().removeIf(name -> name.matches("SLURM_.*|LC_.*|.*JAVA.*OPTIONS"));
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.merge("PATH", home.resolve("bin") + ":", (old, ours) -> ours + old);
    environment.putAll(variables);
    Process process = builder.directory(folder.toFile()).redirectErrorStream(true).start();
    started.add(process.toHandle());
    return process;
  }

  private Process covlda(Object... arguments) throws IOException {
    return start(home.resolve("bin/covlda"), List.of(arguments));
  }

  private Process slurmExample(String name, String... flags) throws IOException {
    List<String> words = new ArrayList<>(fit(out(), flags));
    words.removeIf(word -> word.matches("fit|--no-report|--chains=.*|--out=.*"));
    return start("bash", Forest.ROOT.resolve("examples/slurm").resolve(name), words);
  }

  private static String outputAtStatus(Process process, int status) throws Exception {
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(status);
    return output;
  }

  private void await(Process process, BooleanSupplier condition) throws InterruptedException {
    while (process.isAlive() && !condition.getAsBoolean()) {
      Thread.sleep(5);
    }
    process.descendants().forEach(started::add);
  }

  private void awaitDraws(Process process, Path out) throws InterruptedException {
    await(process, () -> out.resolve("checkpoints/chain-0.draws.spool").toFile().length() > 0);
  }

  private Path out() {
    return folder.resolve("out");
  }

  @AfterEach
  void stop() {
    started.forEach(ProcessHandle::destroyForcibly);
    // The folder cannot be removed while a fit writes in it.
    started.stream().filter(ProcessHandle::isAlive).forEach(process -> process.onExit().join());
  }

  @ParameterizedTest
  @ValueSource(strings = {"USR1", "USR2"})
  void aSchedulersSignalSavesTheFit(String signal) throws Exception {
    Process fit = covlda(fit(out(), ENDLESS, "--checkpoint-every=1d"));
    awaitDraws(fit, out());
    shell("kill -" + signal + " " + fit.pid());
    assertThat(outputAtStatus(fit, 3)).contains("Stopped by a signal");
    assertThat(Cli.ok("summary", out()).out()).contains("partial");
  }

  @ParameterizedTest
  @ValueSource(strings = {"TERM", "USR1"})
  void theSlurmScriptWaitsForTheCheckpointAndRequeuesUnlessCancelled(String signal)
      throws Exception {
    variables.putAll(Map.of("SLURM_ARRAY_JOB_ID", "7", "SLURM_ARRAY_TASK_ID", "1"));
    Process job = slurmExample("chain.sbatch", ENDLESS, "--checkpoint-every=1d");
    Path chain = folder.resolve("chains/1");
    awaitDraws(job, chain);
    shell("kill -" + signal + " " + job.pid());
    assertThat(job.waitFor()).isEqualTo(3);
    assertThat(chain.resolve("checkpoints/chain-0.checkpoint")).exists();
    if (signal.equals("USR1")) {
      assertThat(folder.resolve("requeued")).hasContent("requeue 7_1");
    } else {
      assertThat(folder.resolve("requeued")).doesNotExist();
    }
  }

  @Test
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void theSlurmExampleQueuesAPlanThenTheChainsThenTheirMerge() throws Exception {
    String[] flags = {"--starts=2", "--thin=1", "--chains=4"};
    String output = outputAtStatus(slurmExample("submit", flags), 0);
    assertThat(output).containsOnlyOnce("The plan is ready");
    assertThat(folder.resolve("dependencies")).hasContent("afterok:100\nafterok:104");
    assertThat(Forest.record(folder.resolve("chains/3")).list("command", String.class))
        .containsSequence("--plan", "plan");
    // In a process too, since the quick compiler gets the scalar loops.
    outputAtStatus(covlda(fit(out(), flags)), 0);
    assertThat(Forest.results(folder.resolve("fit"))).isEqualTo(Forest.results(out()));
  }

  @Test
  void aTimeLimitIsReadAsSlurmDoesAndPrinted() throws Exception {
    assertThat(outputAtStatus(covlda(fit(out(), "--time-limit=1-12:30")), 0))
        .contains("Time limit: 36 h 30 min.");
    assertThat(Cli.refusal(fit(out(), "--checkpoint-every=30"))).contains("not a length of time");
  }

  @Test
  void aFitStopsBeforeItsJobEnds() throws Exception {
    // An end that has passed is ignored, so a slow start needs a later one.
    for (int seconds = 3; ; seconds *= 2) {
      variables.put("SLURM_JOB_END_TIME", "" + (Instant.now().getEpochSecond() + seconds));
      Process fit = covlda(fit(out(), ENDLESS, "--resume"));
      String first = fit.inputReader().readLine();
      if (first.startsWith("Time limit") || seconds > 20) {
        assertThat(first).contains("of this job for writing");
        assertThat(fit.inputReader().lines()).anyMatch(line -> line.contains("at the time limit"));
        assertThat(fit.waitFor()).isEqualTo(3);
        return;
      }
      fit.destroyForcibly().waitFor();
    }
  }

  @Test
  void aFitTooLargeForTheJobAsksForALargerJob() throws Exception {
    variables.put("SLURM_MEM_PER_NODE", "50");
    assertThat(outputAtStatus(covlda(fit(out(), "--clusters=1000", "--time-limit=0s")), 2))
        .contains("50 MB that this process is allowed", "Give the job")
        .doesNotContain("-Xmx");
  }

  @Test
  void aSecondNodeIsRefusedWhereLocksDoNotReachIt() throws Exception {
    variables.put("JAVA_OPTS", QUICK + " -Dcovlda.lock=false");
    Process first = covlda(fit(out(), ENDLESS, "--thin=50"));
    awaitDraws(first, out());
    assertThat(Cli.refusal(fit(out(), ENDLESS, "--thin=50", "--resume", "--time-limit=0s")))
        .contains("another covlda process");
    assertThat(first.isAlive()).isTrue();
  }

  @Test
  void pipedInputIsSpooledInTmpdir() throws Exception {
    Path scratch = Files.createDirectory(folder.resolve("a scratch folder"));
    variables.put("TMPDIR", scratch.toString());
    Process fit = covlda("fit", "/dev/stdin", "--clusters=2", "--out", out(), "--time-limit=0s");
    fit.getOutputStream().write(Files.readAllBytes(Forest.COUNTS));
    fit.getOutputStream().flush();
    BooleanSupplier spooled =
        () -> Arrays.stream(scratch.toFile().listFiles()).anyMatch(File::isFile);
    await(fit, spooled);
    assertThat(spooled.getAsBoolean()).isTrue();
    fit.getOutputStream().close();
    outputAtStatus(fit, 3);
    assertThat(scratch).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"LANG", "LC_TIME"})
  void accentedNamesOpenUnderALocaleThatIsNotInstalled(String variable) throws Exception {
    variables.put("LANG", "C.UTF-8");
    variables.put(variable, "xx_XX.UTF-8");
    // The shell makes the name, because this JVM's own locale may not be able to.
    String script =
        "name=$(printf '\\303\\251t\\303\\251'); cp \"$1\" $name.csv; trap 'rm -r $name*' EXIT;"
            + " covlda fit $name.csv --clusters 2 --time-limit 0s --out $name";
    assertThat(outputAtStatus(start("sh", "-c", script, "sh", Forest.COUNTS), 3))
        .contains("time limit");
  }

  @Test
  void onlyTheIncubatorWarningIsDropped() throws Exception {
    assertThat(outputAtStatus(covlda("--version"), 0)).matches("covlda \\S+\n");
    variables.put("JAVA_TOOL_OPTIONS", "-Dx=y");
    variables.put("JAVA_OPTS", "-XX:NoSuchOption");
    assertThat(outputAtStatus(covlda("--version"), 1)).contains("Picked up", "NoSuchOption");
  }
}
