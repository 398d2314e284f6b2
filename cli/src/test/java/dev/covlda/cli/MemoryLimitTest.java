package dev.covlda.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher's search for the tightest memory limit, on copies of the kernel's files. */
@DisabledOnOs(OS.WINDOWS)
class MemoryLimitTest {
  private static final long GIGABYTE = 1L << 30;

  @TempDir Path root;

  @BeforeEach
  void aNodeOf64Gigabytes() throws IOException {
    write("proc/meminfo", "MemTotal:       67108864 kB");
    write("proc/self/cgroup", "0::/slurm/job_7/step_0/task_0");
    write("proc/self/mountinfo", "30 23 0:26 / /cgroup rw shared:4 - cgroup2 cgroup2 rw");
    write("cgroup/slurm/job_7/step_0/task_0/memory.max", "max");
  }

  private void write(String name, Object content) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.writeString(root.resolve(name), content + "\n");
  }

  private String limit(Map<String, String> variables) throws Exception {
    Path script = Forest.ROOT.resolve("cli/src/dist/libexec/memory-limit.awk");
    ProcessBuilder awk = new ProcessBuilder("awk", "-v", "root=" + root, "-f", script.toString());
    awk.environment().keySet().removeIf(name -> name.startsWith("SLURM_"));
    awk.environment().putAll(variables);
    Process process = awk.redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    assertThat(process.waitFor()).as(printed).isZero();
    return printed;
  }

  @Test
  void theTightestGroupAboveHoldsAndASiblingDoesNot() throws Exception {
    write("cgroup/slurm/memory.max", 60 * GIGABYTE);
    write("cgroup/slurm/job_7/memory.max", 16 * GIGABYTE);
    write("cgroup/slurm/job_7/step_0/memory.max", 32 * GIGABYTE);
    write("cgroup/slurm/job_8/memory.max", GIGABYTE);
    assertThat(limit(Map.of())).isEqualTo("16384");
    assertThat(limit(Map.of("SLURM_MEM_PER_NODE", "20000"))).isEqualTo("16384");
    assertThat(limit(Map.of("SLURM_MEM_PER_NODE", "9000"))).isEqualTo("9000");
  }

  @Test
  void aContainerOfTheFirstVersionSeesOnlyItsOwnGroups() throws Exception {
    write("proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/abc/inner");
    write("proc/self/mountinfo", "36 32 0:33 /docker/abc /memory rw - cgroup cgroup rw,memory");
    write("memory/memory.limit_in_bytes", 4 * GIGABYTE);
    write("memory/inner/memory.limit_in_bytes", 9223372036854771712L);
    assertThat(limit(Map.of())).isEqualTo("4096");
    write("memory/inner/memory.limit_in_bytes", 2 * GIGABYTE);
    assertThat(limit(Map.of())).isEqualTo("2048");
  }

  @Test
  void slurmMayCountByTheProcessor() throws Exception {
    assertThat(limit(Map.of("SLURM_MEM_PER_CPU", "500", "SLURM_CPUS_ON_NODE", "8")))
        .isEqualTo("4000");
  }

  @Test
  void theWholeNodeIsNoLimit() throws Exception {
    for (String megabytes : new String[] {"0", "999999", "16G"}) {
      assertThat(limit(Map.of("SLURM_MEM_PER_NODE", megabytes))).isEmpty();
    }
  }
}
