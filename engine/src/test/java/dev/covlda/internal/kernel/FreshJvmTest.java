package dev.covlda.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.covlda.CovariateLda;
import dev.covlda.Posterior;
import dev.covlda.internal.simulate.Scenario;
import dev.covlda.internal.simulate.Simulation;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;

/** What depends on how the JVM was started. */
class FreshJvmTest {
  private static final String MODULE = "--add-modules=jdk.incubator.vector";

  @Test
  void withoutTheModuleTheScalarTwinRunsAndNamesTheFlag() throws Exception {
    assertThat(launch()).contains("vectorized false", MODULE);
  }

  @Test
  void withoutTheOptimisingCompilerTheScalarTwinRuns() throws Exception {
    assertThat(launch(MODULE, "-XX:TieredStopAtLevel=1"))
        .contains("vectorized false", "TieredStopAtLevel");
  }

  @Test
  void withoutVectorInstructionsTheScalarTwinRuns() throws Exception {
    assertThat(launch(MODULE, "-XX:+UnlockExperimentalVMOptions", "-XX:-EnableVectorSupport"))
        .contains("vectorized false", "EnableVectorSupport");
  }

  @Test
  void aPropertyOverrulesWhatTheJvmSuggests() {
    Properties properties = new Properties();
    assertThat(Intrinsics.objection(properties, List.of())).isNull();
    properties.put("java.vm.name", "Eclipse OpenJ9 VM");
    assertThat(Intrinsics.objection(properties, List.of())).contains("-Dcovlda.loops=vector");
    properties.put("covlda.loops", "vector");
    assertThat(Intrinsics.objection(properties, List.of())).isNull();
    properties.put("covlda.loops", "scalar");
    assertThat(Intrinsics.objection(properties, List.of())).contains("'scalar'");
  }

  @Test
  void drawsDoNotDependOnWhenMethodsAreCompiled() throws Exception {
    String eager = launch(MODULE, "-Xbatch");
    assertThat(eager)
        .contains("vectorized true")
        .isEqualTo(launch(MODULE, "-XX:CompileThresholdScaling=30"));
  }

  private static String launch(String... flags) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC"));
    command.addAll(List.of(flags));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), FreshJvmTest.class.getName()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  public static void main(String[] arguments) {
    Simulation.Data data = Simulation.of(Scenario.random(60, 20, 3, 1, 100), 1).data();
    Posterior fit =
        CovariateLda.builder()
            .clusters(3)
            .chains(1)
            .starts(1)
            .warmup(60)
            .draws(60)
            .seed(1)
            .threads(1)
            .build()
            .fit(data.counts(), data.design());
    System.out.println("vectorized " + fit.vectorized() + " " + Kernels.fallbackReason());
    System.out.println(Arrays.deepToString(fit.dispersion(0).draws()));
  }
}
